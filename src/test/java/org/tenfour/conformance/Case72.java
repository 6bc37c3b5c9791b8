package org.tenfour.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.conformance.Steps.step;

import java.nio.charset.StandardCharsets;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/**
 * TS 36.579-3 case 7.2, the participating server, numbered as in table 7.2.3.2-1. XML elements are
 * in clear, case 5.1 does not run beside it, and steps 10C and 12 are one 200 OK.
 */
final class Case72 {
  private final PartnerSystem ss;
  private final Ue ue2;
  private final String userA;
  private PartnerLeg leg;
  private Sip message;
  private Sip ok;
  private byte[] speech;

  Case72(PartnerSystem ss, Ue ue2) {
    this.ss = ss;
    this.ue2 = ue2;
    userA = ss.id("user-a");
  }

  /** Gives the server's message that has XML. */
  Sip run() {
    Steps.registration(ue2, 1);
    callSetUp();
    floorControl();
    release();
    return leg.invite;
  }

  private void callSetUp() {
    // Table 7.2.3.3-10 has the client name user A as the caller, which the server must put right.
    step(
        7,
        () ->
            ue2.link.send(
                ue2.inviteRequest("group-a", Bodies.uri("mcptt-calling-user-id", userA))
                    .replace("group-a@mcptt.example", "group-a@" + ss.domain)
                    .add("Answer-Mode", "Auto")
                    .add("P-Asserted-Identity", "<" + ue2.id + ">")
                    .part(Bodies.LISTS, Bodies.list(userA))));
    step(8, () -> ue2.link.expect("SIP/2.0 100"));
    step(9, () -> checkInvite((leg = PartnerLeg.invited(ss)).invite));
    step(
        10,
        () -> {
          ue2.expectSilence();
          ss.send(leg.progress(leg.invite).add("P-Answer-State", "Unconfirmed"));
        });
    step(
        "10A",
        () ->
            assertThat((message = ss.expect("PRACK ")).header("RAck"))
                .isEqualTo("1 " + leg.invite.header("CSeq")));
    step("10B", () -> ss.send(leg.response(message, 200)));
    step(
        "10C and 12",
        () -> {
          ok = ue2.link.expect("SIP/2.0 200");
          Steps.checkGrant(ok, Ue.PSI);
          assertThat(ok.header("P-Answer-State")).isEqualToIgnoringCase("unconfirmed");
          ue2.useMediaOf(ok);
          speech = ue2.speak();
        });
    step(
        11,
        () -> {
          Sip acceptance = leg.acceptance(leg.invite);
          ss.send(
              acceptance.body(
                  Bodies.SDP,
                  acceptance.body(),
                  Bodies.INFO,
                  Bodies.info(Bodies.uri("mcptt-called-party-id", userA))));
        });
    step(
        "1 of the parallel behaviour",
        () -> {
          Sip ack = ss.expect("ACK ");
          assertThat(ack.header("From")).isEqualTo(leg.invite.header("From"));
          assertThat(ack.header("To")).startsWith("<" + ss.controlling + ">");
          assertThat(leg.media.voice.receive())
              .as("what was said before step 11")
              .isEqualTo(speech);
        });
    step(13, () -> Call.outgoing(ue2, ok).ack(ok));
  }

  /** Tables 7.2.3.3-11 to 7.2.3.3-12. */
  private void checkInvite(Sip invite) {
    Steps.checkInvite(invite);
    assertThat(invite.startLine()).isEqualTo("INVITE " + ss.controlling + " SIP/2.0");
    assertThat(invite.header("From")).startsWith("<" + ue2.id + ">");
    assertThat(invite.header("P-Asserted-Identity")).isEqualTo("<" + ue2.id + ">");
    assertThat(invite.header("Contact")).doesNotContain("isfocus");
    assertThat(invite.header("Answer-Mode")).isNull();
    assertThat(invite.element("mcptt-request-uri")).isEqualTo(ss.id("group-a"));
    assertThat(invite.element("mcptt-calling-user-id")).isEqualTo(ue2.id);
    assertThat(invite.element("mcptt-client-id")).isEqualTo(ue2.clientId);
    assertThat(invite.body())
        .contains("mc_implicit_request", "mc_granted", Bodies.LISTS, "uri=\"" + userA + "\"");
  }

  private void floorControl() {
    step(15, () -> ue2.send(Floor.of(Floor.RELEASE)));
    step(16, () -> leg.media.expect(Floor.RELEASE));
    idle(17);
    step(
        19,
        () ->
            leg.media.send(
                Floor.of(Floor.TAKEN)
                    .with(Floor.GRANTED_PARTY, userA.getBytes(StandardCharsets.UTF_8))
                    .with(Floor.SEQUENCE, 19)));
    step(
        20,
        () -> {
          assertThat(ue2.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(userA);
          leg.media.isHeardBy(ue2);
        });
    idle(21);
  }

  private void idle(int first) {
    step(first, () -> leg.media.send(Floor.of(Floor.IDLE).with(Floor.SEQUENCE, first)));
    step(
        first + 1,
        () -> assertThat(ue2.expect(Floor.IDLE).number(Floor.SEQUENCE)).isEqualTo(first));
  }

  private void release() {
    step(23, () -> ss.send(leg.request("BYE")));
    step(
        24,
        () ->
            assertThat((message = ue2.link.expect("BYE ")).header("P-Asserted-Identity"))
                .isEqualTo("<" + Ue.PSI + ">"));
    step(25, () -> ue2.link.send(ue2.response(message, 200)));
    step(26, () -> assertThat(ss.expect("SIP/2.0 200").method()).isEqualTo("BYE"));
  }
}
