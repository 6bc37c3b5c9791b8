package org.tenfour.wire.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.Mutations;

class DigestTest {
  private static final String RFC_2617 =
      "realm=\"testrealm@host.com\", nonce=\"dcd98b7102dd2f0e8b11d0f600bfb0c093\"";
  private static final String ANSWER =
      "digest USERNAME=\"a\",realm=r, nonce=\"n\",uri=\"sip:r\",response=\"0\",qop=\"auth\","
          + "nc=0000000A,cnonce=\"c\",algorithm=\"akav1-md5\",auts=\"AA==\"";

  @ParameterizedTest
  @CsvSource({
    "MD5,8ca523f5e9506fed4657c9700eebdbec",
    "SHA-256,753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"
  })
  void matchesRfc7616(String algorithm, String response) {
    String challenge =
        "realm=\"http-auth@example.org\", qop=\"auth, auth-int\", algorithm="
            + algorithm
            + ", nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\"";

    assertThat(
            response(challenge, "Circle of Life", "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ"))
        .isEqualTo(response);
  }

  @Test
  void matchesRfc2617AndWithoutQopRfc2069() {
    assertThat(response(RFC_2617 + ", qop=\"auth,auth-int\"", "Circle Of Life", "0a4f113b"))
        .isEqualTo("6629fae49393a05397450978507c4ef1");
    assertThat(response(RFC_2617, "CircleOfLife", ""))
        .isEqualTo("1949323746fe6a43ef61f9606e7febea");
  }

  @Test
  void bothSidesAgreeWhateverTheText() {
    Random random = new Random(5);
    for (int round = 0; round < 300; round++) {
      DigestAlgorithm algorithm = DigestAlgorithm.values()[round % 3];
      DigestChallenge challenge =
          new DigestChallenge(
              text(random),
              text(random),
              algorithm,
              random.nextBoolean(),
              random.nextBoolean(),
              text(random));
      String user = text(random);
      byte[] password = {0, (byte) round};
      DigestCredentials sent =
          challenge.answer(user, password, "INVITE", text(random), round + 1, text(random));
      DigestCredentials read = DigestCredentials.read(sent.header()).orElseThrow();
      String ha1 = algorithm.ha1(user, challenge.realm(), password);

      assertThat(DigestChallenge.read(challenge.header())).contains(challenge);
      assertThat(read).isEqualTo(sent);
      assertThat(read.proves(ha1, "INVITE")).isTrue();
      assertThat(read.proves(ha1, "BYE")).isFalse();
      assertThat(read.proves(algorithm.ha1(user, challenge.realm(), new byte[1]), "INVITE"))
          .isFalse();
    }
  }

  @Test
  void readsLooseSpellingAndAnImsFirstRequest() {
    DigestCredentials answer = DigestCredentials.read(ANSWER).orElseThrow();
    DigestCredentials naming = DigestCredentials.naming("a@r", "r", "sip:r");

    assertThat(answer.qop().count()).isEqualTo(10);
    assertThat(answer.algorithm()).isEqualTo(DigestAlgorithm.AKA_V1_MD5);
    assertThat(answer.auts()).isEqualTo("AA==");
    assertThat(DigestCredentials.read(naming.header() + ",algorithm=AKAv2-SHA-256"))
        .contains(naming);
  }

  @Test
  void whatWeDoNotSpeakIsSkipped() {
    assertThat(DigestCredentials.read("Bearer abc==")).isEmpty();
    assertThat(DigestChallenge.read("Digest " + RFC_2617 + ", algorithm=MD5-sess")).isEmpty();
    assertThat(DigestChallenge.read("Digest " + RFC_2617 + ", qop=auth-int")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "USERNAME,user,no username",
    "cnonce,nonce,two nonce",
    "0000000A,-1,nc is not",
    "\"auth\",auth-int,qop",
    "\"AA==\",\"AA,does not end"
  })
  void namesWhatIsWrong(String good, String bad, String cause) {
    assertThatThrownBy(() -> DigestCredentials.read(ANSWER.replace(good, bad)))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void noTextCanEndTheHeader() {
    assertThatThrownBy(() -> DigestCredentials.naming("a\r\nVia: x", "r", "u").header())
        .isInstanceOf(MalformedException.class);
  }

  @Test
  void mechanismListsIgnoreCaseBlanksAndLineBreaks() {
    List<SecurityMechanism> read =
        SecurityMechanism.read(
            List.of("IPSEC-3gpp; spi-c=1 ;alg=HMAC, digest;d-ver=\"a,b\"", "tls"));

    assertThat(read)
        .containsExactly(
            new SecurityMechanism("ipsec-3gpp", Map.of("alg", "hmac", "spi-c", "1")),
            new SecurityMechanism("digest", Map.of("d-ver", "a,b")),
            new SecurityMechanism("tls", Map.of()));
    assertThat(SecurityMechanism.header(read))
        .isEqualTo("ipsec-3gpp;alg=hmac;spi-c=1, digest;d-ver=\"a,b\", tls");
  }

  @Test
  void damageIsOnlyEverMalformed() {
    Mutations.onlyEverMalformed(
        ANSWER.getBytes(UTF_8), bytes -> DigestCredentials.read(new String(bytes, UTF_8)));
    Mutations.onlyEverMalformed(
        ANSWER.getBytes(UTF_8), bytes -> DigestChallenge.read(new String(bytes, UTF_8)));
    Mutations.onlyEverMalformed(
        "tls;q=0.1, digest;d-ver=\"a\"".getBytes(UTF_8),
        bytes -> SecurityMechanism.read(List.of(new String(bytes, UTF_8))));
  }

  private static String response(String challenge, String password, String cnonce) {
    return DigestChallenge.read("Digest " + challenge)
        .orElseThrow()
        .answer("Mufasa", password.getBytes(UTF_8), "GET", "/dir/index.html", 1, cnonce)
        .response();
  }

  private static String text(Random random) {
    String letters = "a\"\\,;= é$";
    return random
        .ints(6, 0, letters.length())
        .mapToObj(i -> letters.substring(i, i + 1))
        .collect(Collectors.joining());
  }
}
