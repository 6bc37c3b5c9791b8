package org.tenfour.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.conformance.Steps.step;

import org.tenfour.lab.Bodies;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;

/**
 * TS 36.579-3 case 7.1, the controlling server, numbered as in table 7.1.3.2-1. XML elements are in
 * clear. The partner's users A (UE1) and B (UE2) are affiliated to the group.
 */
final class Case71 {
  private static final String CONTROLLING = PartnerSystem.SERVER_CONTROLLING;

  private final PartnerSystem ss;
  private final String group;
  private final String userA;
  private final String userB;
  private final PartnerLeg ue2;
  private PartnerLeg ue1;
  private Sip message;

  Case71(PartnerSystem ss, String group) {
    this.ss = ss;
    this.group = group;
    userA = ss.id("user-a");
    userB = ss.id("user-b");
    ue2 = PartnerLeg.calling(ss, "user-b", group);
  }

  /** Gives the server's message that has XML. */
  Sip run() {
    callSetUp();
    floorControl();
    release();
    return ue1.invite;
  }

  private void callSetUp() {
    step(1, () -> ss.send(ue2.invite.part(Bodies.LISTS, Bodies.list(userA))));
    step(2, () -> ue2.expect("SIP/2.0 100"));
    step(3, () -> checkInvite((ue1 = PartnerLeg.invited(ss)).invite));
    step(4, () -> ss.send(ue1.progress(ue1.invite).add("P-Answer-State", "Unconfirmed")));
    step(
        5,
        () ->
            assertThat((message = ss.expect("PRACK ")).header("RAck"))
                .isEqualTo("1 " + ue1.invite.header("CSeq")));
    step("5A", () -> ss.send(ue1.response(message, 200)));
    step(
        7,
        () -> {
          ss.expectSilence();
          Sip ok = ue1.acceptance(ue1.invite);
          ss.send(
              ok.body(
                  Bodies.SDP,
                  ok.body(),
                  Bodies.INFO,
                  Bodies.info(Bodies.uri("mcptt-called-party-id", userA))));
        });
    step(
        8,
        () -> {
          ue2.fromServer = ue2.expect("SIP/2.0 200");
          Steps.checkGrant(ue2.fromServer, CONTROLLING);
          assertThat(ue2.fromServer.header("Contact")).isEqualTo(ue1.invite.header("Contact"));
          ue2.media.useMediaOf(ue2.fromServer);
        });
    step(9, () -> ss.ack(ue2.fromServer));
    step(10, () -> ue1.expect("ACK "));
  }

  /** Tables 7.1.3.3-3 to 7.1.3.3-4. */
  private void checkInvite(Sip invite) {
    Steps.checkInvite(invite);
    assertThat(invite.startLine()).isEqualTo("INVITE " + ss.terminating + " SIP/2.0");
    assertThat(invite.header("Contact"))
        .startsWith("<" + CONTROLLING + ";gr=")
        .contains(";isfocus");
    assertThat(invite.header("P-Asserted-Identity")).isEqualTo("<" + CONTROLLING + ">");
    assertThat(invite.header("Answer-Mode")).isEqualTo("Auto"); // TS 29.379 6.6.3.1.1
    assertThat(invite.header("Referred-By")).isEqualTo("<" + userB + ">");
    assertThat(invite.element("mcptt-request-uri")).isEqualTo(userA);
    assertThat(invite.element("mcptt-calling-user-id")).isEqualTo(userB);
    assertThat(invite.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(invite.body()).doesNotContain("mc_implicit_request");
  }

  private void floorControl() {
    step(11, () -> takenBy(userB, ue2, ue1));
    releaseFloor(12, ue2, ue1);
    step(15, () -> ue1.media.send(Floor.request(0)));
    step(
        16,
        () -> {
          Floor granted = ue1.media.expect(Floor.GRANTED);
          assertThat(granted.number(Floor.DURATION)).isEqualTo(30);
          assertThat(granted.number(Floor.PRIORITY)).isZero();
        });
    step(17, () -> takenBy(userA, ue1, ue2));
    releaseFloor(18, ue1, ue2);
  }

  /** The table has no speech. One frame shows that the floor is not taken in name only. */
  private static void takenBy(String user, PartnerLeg talker, PartnerLeg listener) {
    assertThat(listener.media.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(user);
    talker.media.isHeardBy(listener.media);
  }

  private static void releaseFloor(int first, PartnerLeg talker, PartnerLeg listener) {
    step(first, () -> talker.media.send(Floor.of(Floor.RELEASE)));
    step(
        first + 1,
        () -> assertThat(talker.media.expect(Floor.IDLE).fields()).containsKey(Floor.SEQUENCE));
    step(
        first + 2,
        () -> assertThat(listener.media.expect(Floor.IDLE).fields()).containsKey(Floor.SEQUENCE));
  }

  private void release() {
    step(21, () -> ss.send(ue1.request("BYE")));
    step(22, () -> assertThat(ue1.expect("SIP/2.0 200").method()).isEqualTo("BYE"));
    step(
        23,
        () ->
            assertThat((message = ue2.expect("BYE ")).header("P-Asserted-Identity"))
                .isEqualTo("<" + CONTROLLING + ">"));
    step(24, () -> ss.send(ue2.response(message, 200)));
  }
}
