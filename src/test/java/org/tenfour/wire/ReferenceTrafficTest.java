package org.tenfour.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.tenfour.Outside;
import org.tenfour.wire.auth.DigestChallenge;
import org.tenfour.wire.auth.DigestCredentials;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.PocSettings;

/** Other people's messages, read where they lie. Nothing is sent. */
class ReferenceTrafficTest {
  @Test
  void privateInviteWithNoLineEndToSpare() throws IOException {
    Body body = bodyOf(file("cims-private-invite.sip"));
    SessionDescription offer = SessionDescription.in(body).orElseThrow();

    assertThat(body.parts()).hasSize(3);
    assertThat(offer.speech().orElseThrow().preferred().format())
        .isEqualTo(new AmrFormat(96, true));
    assertThat(offer.floor().orElseThrow().parameters())
        .isEqualTo(new FloorParameters(true, OptionalInt.of(5), false, false));
    assertThat(McpttInfo.in(body).orElseThrow().get(McpttParam.SESSION_TYPE)).contains("private");
  }

  @Test
  void serviceAuthorisationAndItsRemoval() throws IOException {
    Body body = bodyOf(file("cims-publish-authorisation.sip"));
    McpttInfo info = McpttInfo.in(body).orElseThrow();
    ClientId client = info.get(McpttParam.CLIENT_ID).orElseThrow();

    assertThat(info.get(McpttParam.ACCESS_TOKEN).orElseThrow()).startsWith("eyJ");
    assertThat(PocSettings.in(body).orElseThrow().entities())
        .containsExactly(new PocSettings.Entity(client.text(), AnswerMode.MANUAL, 1));
    assertThat(bodyOf(file("cims-publish-remove.sip"))).isEqualTo(Body.EMPTY);
  }

  @Test
  void groupIdThatIsNoTelephoneNumber() throws IOException {
    Body body = bodyOf(file("cims-conference-subscribe.sip"));

    assertThat(McpttInfo.in(body).orElseThrow().requestedGroup()).contains(new GroupId("tel:g101"));
  }

  @Test
  void pcmuOnlyCallerAndCalleeAreWellFormed() throws IOException {
    SessionDescription offer =
        SessionDescription.in(bodyOf(scenario("sipp-group-call-caller.xml"))).orElseThrow();
    SessionDescription answer =
        SessionDescription.in(bodyOf(scenario("sipp-group-call-callee.xml"))).orElseThrow();

    assertThat(offer.speech()).isEmpty();
    assertThat(offer.floor().orElseThrow().parameters())
        .isEqualTo(new FloorParameters(true, OptionalInt.of(7), true, true));
    assertThat(answer.floor()).isEmpty();
  }

  @Test
  void registerWithToken() throws IOException {
    McpttInfo info = McpttInfo.in(bodyOf(scenario("sipp-register-token.xml"))).orElseThrow();

    assertThat(info.get(McpttParam.CLIENT_ID).orElseThrow().text()).endsWith("-AABBCCDDEEFF");
  }

  @Test
  void thirdPartyRegisterAndItsDigest() throws IOException {
    Part inner =
        bodyOf(file("clearwater-third-party-register.sip")).part("message/sip").orElseThrow();
    String log = file("clearwater-ue-side.log");

    assertThat(DigestCredentials.read(headers(inner.text(), "Authorization").get(0)))
        .hasValueSatisfying(given -> assertThat(given.qop().count()).isEqualTo(1));
    String nonce =
        DigestChallenge.read(headers(log, "WWW-Authenticate").get(0)).orElseThrow().nonce();
    assertThat(headers(log, "Authorization"))
        .extracting(value -> DigestCredentials.read(value).orElseThrow().nonce())
        .containsExactly(nonce, nonce);
  }

  private static String file(String name) throws IOException {
    return Files.readString(Outside.reference("traffic/" + name), ISO_8859_1);
  }

  /** The first message of a scenario, as SIPp would send it. */
  private static String scenario(String name) throws IOException {
    String text = file(name);
    return text.substring(text.indexOf("<![CDATA[") + 9, text.indexOf("]]>"))
        .strip()
        .replace("[media_ip]", "127.0.0.1")
        .replace("[media_port]", "6000")
        .lines()
        .map(String::stripLeading)
        .collect(Collectors.joining("\r\n", "", "\r\n"));
  }

  private static Body bodyOf(String message) {
    String[] halves = message.split("\r?\n\r?\n", 2);
    String type = headers(halves[0], "Content-Type").stream().findFirst().orElse(null);
    return Body.read(type, halves[1].getBytes(ISO_8859_1));
  }

  private static List<String> headers(String text, String name) {
    return Pattern.compile("(?m)^" + name + ":(.*)$")
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .toList();
  }
}
