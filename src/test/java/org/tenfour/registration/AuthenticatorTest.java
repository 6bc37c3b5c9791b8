package org.tenfour.registration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.registration.Site.flow;
import static org.tenfour.registration.Site.refusalOf;
import static org.tenfour.wire.auth.DigestAlgorithm.AKA_V1_MD5;
import static org.tenfour.wire.auth.DigestAlgorithm.MD5;
import static org.tenfour.wire.auth.DigestAlgorithm.SHA_256;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.directory.Credentials.AkaKeys;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.registration.Authentication.Challenged;
import org.tenfour.registration.Authentication.Proven;
import org.tenfour.wire.Mutations;
import org.tenfour.wire.auth.Aka;
import org.tenfour.wire.auth.DigestChallenge;
import org.tenfour.wire.auth.DigestCredentials;
import org.tenfour.wire.sip.Flow;

class AuthenticatorTest {
  private static final String URI = "sip:mcptt@mcptt.example";
  private static final AkaKeys KEYS = new AkaKeys("01".repeat(16), "02".repeat(16));
  private static final Aka SIM = new Aka(KEYS.k(), KEYS.opc());
  private static final User ALICE = Site.person("alice", "secret", null);
  private static final User BOB = Site.person("bob", "other", KEYS);
  private static final User CAROL = Site.person("carol", null, KEYS);
  private static final Refusal WRONG = new Refusal(403, "wrong user name or password");

  private final Site site = new Site();
  private Authenticator authenticator = started();
  private Flow flow = flow(1, 5060);

  @BeforeEach
  void addUsers() {
    List.of(ALICE, BOB, CAROL).forEach(site::put);
  }

  @Test
  void offersWhatTheUserCanAnswer() {
    DigestCredentials naming = DigestCredentials.naming("carol@mcptt.example", "ims", URI);

    assertThat(challenges(send(ALICE)))
        .map(DigestChallenge::algorithm)
        .containsExactly(MD5, SHA_256);
    assertThat(challenges(send(BOB)))
        .map(DigestChallenge::algorithm)
        .containsExactly(AKA_V1_MD5, MD5, SHA_256);
    assertThat(challenges(send(null, naming)))
        .map(DigestChallenge::algorithm)
        .containsExactly(AKA_V1_MD5);
  }

  @ParameterizedTest
  @CsvSource({"0,alice", "0,alice@mcptt.example", "1,alice", "1,alice@mcptt.example"})
  void eitherHashAndEitherNameProveTheUser(int choice, String name) {
    DigestChallenge challenge = challenges(send(null)).get(choice);

    assertThat(send(null, answer(challenge, name, "secret", 1))).isEqualTo(new Proven(ALICE));
  }

  @Test
  void anUnknownUserLooksLikeAWrongPassword() {
    DigestChallenge challenge = first(null);

    assertThat(challenges(send(null)))
        .usingRecursiveComparison()
        .ignoringFields("nonce")
        .isEqualTo(challenges(send(ALICE)));
    assertThat(refusalOf(() -> send(null, answer(challenge, "nobody", "secret", 1))))
        .isEqualTo(WRONG);
    assertThat(refusalOf(() -> send(ALICE, answer(challenge, "alice", "guess", 1))))
        .isEqualTo(WRONG);
    assertThat(refusalOf(() -> send(CAROL, answer(challenge, "carol", "", 1)))).isEqualTo(WRONG);
    assertThat(refusalOf(() -> send(ALICE, answer(challenge, "bob", "other", 1)))).isEqualTo(WRONG);
  }

  @Test
  void eachCountIsGoodOnce() {
    DigestChallenge challenge = first(ALICE);

    assertThat(send(ALICE, alice(challenge, 1))).isInstanceOf(Proven.class);
    assertStale(send(ALICE, alice(challenge, 1)));
    assertThat(send(ALICE, alice(challenge, 3))).isInstanceOf(Proven.class);
    assertStale(send(ALICE, alice(challenge, 2)));
  }

  @Test
  void withoutQopANonceIsGoodOnce() {
    DigestChallenge offered = first(ALICE);
    DigestChallenge plain =
        new DigestChallenge(offered.realm(), offered.nonce(), MD5, false, false, null);

    assertThat(send(ALICE, alice(plain, 1))).isInstanceOf(Proven.class);
    assertStale(send(ALICE, alice(plain, 1)));
    assertStale(send(ALICE, alice(offered, 2)));
  }

  @Test
  void ofSimultaneousCopiesOnePasses() {
    DigestCredentials answer = alice(first(ALICE), 1);

    assertThat(IntStream.range(0, 200).parallel().mapToObj(i -> send(ALICE, answer)))
        .filteredOn(Proven.class::isInstance)
        .hasSize(1);
  }

  @Test
  void aNonceThatWasForgottenCannotBeReplayed() {
    DigestCredentials oldest = alice(first(ALICE), 1);
    send(ALICE, oldest);
    for (int i = 0; i < Nonces.REMEMBERED_PER_USER; i++) {
      assertThat(send(ALICE, alice(first(ALICE), 1))).isInstanceOf(Proven.class);
    }

    assertStale(send(ALICE, oldest));
  }

  @Test
  void aNonceIsForOneHostOneRunAndFiveMinutes() {
    DigestChallenge challenge = first(ALICE);
    flow = flow(2, 5060);
    assertStale(send(ALICE, alice(challenge, 1)));

    flow = flow(1, 6000);
    site.clock.advance(Nonces.LIFETIME.minusSeconds(1));
    assertThat(send(ALICE, alice(challenge, 1))).isInstanceOf(Proven.class);
    DigestCredentials recent = alice(first(ALICE), 1);
    send(ALICE, recent);
    site.clock.advance(Duration.ofSeconds(2));
    assertStale(send(ALICE, alice(challenge, 2)));

    // This answer sets off the sweep of old nonces, which must keep the recent one.
    assertThat(send(ALICE, alice(first(ALICE), 1))).isInstanceOf(Proven.class);
    assertStale(send(ALICE, recent));

    DigestChallenge beforeRestart = first(ALICE);
    authenticator = started();
    assertStale(send(ALICE, alice(beforeRestart, 1)));
  }

  @Test
  void theUriIsTheRequestsOrTheServers() {
    DigestChallenge challenge = first(ALICE);
    byte[] secret = "secret".getBytes(UTF_8);

    assertThat(
            send(
                ALICE, challenge.answer("alice", secret, "REGISTER", "sip:127.0.0.1:5060", 1, "c")))
        .isInstanceOf(Proven.class);
    assertThat(
            send(
                ALICE,
                challenge.answer("alice", secret, "REGISTER", URI + ";transport=tcp", 2, "c")))
        .isInstanceOf(Proven.class);
    assertThat(
            refusalOf(
                    () ->
                        send(
                            ALICE,
                            challenge.answer("alice", secret, "REGISTER", "sip:x@y", 3, "c")))
                .status())
        .isEqualTo(400);
  }

  @Test
  void anAkaVectorIsGoodOnceAndOnlyWithTheKeys() {
    DigestChallenge challenge = first(CAROL);
    byte[] res = SIM.res(challenge.nonce());

    assertThat(refusalOf(() -> send(CAROL, answer(challenge, "carol", "guess", 1))))
        .isEqualTo(WRONG);
    assertThat(refusalOf(() -> send(null, challenge.answer("alice", res, "REGISTER", URI, 1, "c"))))
        .isEqualTo(WRONG);
    assertThat(send(CAROL, challenge.answer("carol", res, "REGISTER", URI, 1, "c")))
        .isEqualTo(new Proven(CAROL));
    assertStale(send(CAROL, challenge.answer("carol", res, "REGISTER", URI, 2, "c")));
  }

  @Test
  void sequenceNumbersGrowAcrossARestart() {
    long one = sequenceOf(first(CAROL));
    long two = sequenceOf(first(CAROL));
    site.clock.advance(Duration.ofSeconds(1));
    authenticator = started();

    assertThat(two >> 5).isGreaterThan(one >> 5);
    assertThat(sequenceOf(first(CAROL))).isGreaterThan(two);
  }

  @ParameterizedTest
  @CsvSource({"64", "140000000000000"})
  void resynchronisesUpOrDownOnlyForTheSim(long highest) {
    DigestChallenge challenge = first(CAROL);
    DigestCredentials empty = answer(challenge, "carol", "", 1);
    DigestCredentials genuine = empty.withAuts(SIM.auts(challenge.nonce(), highest));
    String forged = new Aka(KEYS.opc(), KEYS.k()).auts(challenge.nonce(), highest);

    assertThat(refusalOf(() -> send(CAROL, empty.withAuts(forged)))).isEqualTo(WRONG);
    assertThat(sequenceOf(challenges(send(CAROL, genuine)).get(0))).isEqualTo(highest + 32);
    assertThat(sequenceOf(challenges(send(CAROL, genuine)).get(0))).isEqualTo(highest + 64);

    authenticator.onDirectoryChanged(site.delete(CAROL));
    site.put(CAROL);
    assertThat(sequenceOf(first(CAROL))).isEqualTo(sequenceOf(challenge));
  }

  @Test
  void aSourceThatKeepsFailingWaitsAndItsNeighbourDoesNot() {
    DigestChallenge challenge = first(ALICE);
    for (int i = 0; i < FailureThrottle.MAX_FAILURES; i++) {
      assertThat(refusalOf(() -> send(ALICE, answer(challenge, "alice", "guess", 1))))
          .isEqualTo(WRONG);
    }
    site.clock.advance(Duration.ofSeconds(20));

    assertThat(refusalOf(() -> send(ALICE, alice(challenge, 1))).headers())
        .containsEntry("Retry-After", "40");
    flow = flow(1, 5062);
    assertThat(send(ALICE, alice(challenge, 1))).isInstanceOf(Proven.class);
    flow = flow(1, 5060);
    site.clock.advance(Duration.ofSeconds(40));
    assertThat(send(ALICE, alice(challenge, 2))).isInstanceOf(Proven.class);
  }

  @Test
  void aDamagedCopyOfAUsedAnswerNeverPasses() {
    DigestChallenge challenge = first(CAROL);
    DigestCredentials used =
        challenge.answer("carol", SIM.res(challenge.nonce()), "REGISTER", URI, 1, "c");
    assertThat(send(null, used)).isInstanceOf(Proven.class);

    int[] port = {1};
    Mutations.onlyEverMalformed(
        used.header().getBytes(UTF_8),
        bytes -> {
          List<String> header = List.of(new String(bytes, UTF_8));
          try {
            assertThat(
                    authenticator.authenticate("REGISTER", URI, null, flow(1, port[0]++), header))
                .isInstanceOf(Challenged.class);
          } catch (RefusedException e) {
            assertThat(e.refusal().status()).isIn(400, 403);
          }
        });
  }

  private Authenticator started() {
    return new Authenticator(site, site.settings, site.clock, site.meters);
  }

  private Authentication send(User claimed, DigestCredentials... credentials) {
    List<String> headers = Arrays.stream(credentials).map(DigestCredentials::header).toList();
    return authenticator.authenticate("REGISTER", URI, claimed, flow, headers);
  }

  private DigestChallenge first(User claimed) {
    return challenges(send(claimed)).get(0);
  }

  private static List<DigestChallenge> challenges(Authentication outcome) {
    return ((Challenged) outcome)
        .challenges().stream().map(value -> DigestChallenge.read(value).orElseThrow()).toList();
  }

  private static DigestCredentials alice(DigestChallenge challenge, int count) {
    return answer(challenge, "alice", "secret", count);
  }

  private static DigestCredentials answer(
      DigestChallenge to, String name, String password, int count) {
    return to.answer(name, password.getBytes(UTF_8), "REGISTER", URI, count, "c");
  }

  private static long sequenceOf(DigestChallenge challenge) {
    return SIM.sequenceOf(challenge.nonce()).orElseThrow();
  }

  private static void assertStale(Authentication outcome) {
    assertThat(challenges(outcome)).isNotEmpty().allMatch(DigestChallenge::stale);
  }
}
