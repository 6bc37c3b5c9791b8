package org.tenfour.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.conformance.Steps.step;

import java.util.List;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Usim;

/**
 * TS 36.579-3 case 6.1, numbered as in table 6.1.3.2-1. XML elements are in clear, case 5.1 does
 * not run beside it, and tls is negotiated in place of IPsec.
 */
public final class Case61 implements AutoCloseable {
  private final Lab lab;
  private final String group;
  private final Ue ue1;
  private final Ue ue2;
  private Sip request;
  private Sip message;
  private Call call1;

  public Case61(Lab lab, String transport) {
    this.lab = lab;
    group = "group-a-" + transport.toLowerCase();
    ue1 = new Ue(lab, "user-a-" + transport.toLowerCase(), transport);
    ue2 = new Ue(lab, "user-b-" + transport.toLowerCase(), transport);
  }

  public void run() {
    preamble();
    Steps.registration(ue1, 1);
    Steps.registration(ue2, 7);
    callSetUp();
    grantAndPreemption();
    denialAndQueue();
    release();
  }

  /** Both clients are affiliated with group A, have their settings, and are not registered. */
  private void preamble() {
    lab.put(
        "groups/" + group,
        "{'members':[{'id':'%s','priority':15},{'id':'%s','priority':15}]}"
            .formatted(ue1.id, ue2.id));
    for (Ue ue : List.of(ue1, ue2)) {
      lab.put("users/" + ue.name, "{'aka':{'k':'%s','opc':'%s'}}".formatted(Usim.K, Usim.OPC));
      ue.ready(group);
      assertThat(ue.register(ue.registerRequest().set("Expires", 0)).headers("Contact")).isEmpty();
    }
  }

  private void callSetUp() {
    step(13, () -> request = ue1.link.send(ue1.inviteRequest(group).add("Answer-Mode", "Auto")));
    step(14, () -> ue1.link.expect("SIP/2.0 100"));
    step(15, () -> checkInvite(message = ue2.link.expect("INVITE " + ue2.contactUri())));
    step(
        16,
        () -> {
          ue1.expectSilence();
          ue2.useMediaOf(message);
          Sip ok = ue2.acceptance(message);
          ue2.link.send(
              ok.body(
                  Bodies.SDP,
                  ok.body(),
                  Bodies.INFO,
                  Bodies.info(Bodies.uri("mcptt-called-party-id", ue2.id))));
        });
    step(17, () -> ue2.link.expect("ACK "));
    step(
        18,
        () -> {
          message = ue1.link.expect("SIP/2.0 200");
          checkContact(message);
          assertThat(message.header("Require")).isEqualTo("timer");
          assertThat(message.header("Session-Expires")).isEqualTo("1800;refresher=uac");
          assertThat(message.body())
              .contains(
                  "i=speech",
                  "AMR-WB/16000",
                  "mc_queueing",
                  "mc_priority=15",
                  "mc_granted",
                  "mc_implicit_request");
          ue1.useMediaOf(message);
        });
    step(
        19,
        () -> {
          call1 = Call.outgoing(ue1, message);
          call1.ack(message);
        });
  }

  /** Table 6.1.3.3-11. */
  private void checkInvite(Sip invite) {
    assertThat(invite.header("From")).startsWith("<" + Ue.PSI + ">");
    assertThat(invite.header("To")).isEqualTo("<" + ue2.id + ">");
    checkContact(invite);
    assertThat(invite.header("Answer-Mode")).isEqualTo("Auto");
    assertThat(invite.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(invite.header("Supported")).contains("timer");
    assertThat(invite.header("Session-Expires")).isEqualTo("1800");
    assertThat(invite.headers("Accept-Contact"))
        .containsExactly(
            "*;+g.3gpp.mcptt;require;explicit", "*;" + Ue.ICSI_TAG + ";require;explicit");
    assertThat(invite.element("session-type")).isEqualTo("prearranged");
    assertThat(invite.element("mcptt-request-uri")).isEqualTo(ue2.id);
    assertThat(invite.element("mcptt-calling-user-id")).isEqualTo(ue1.id);
    assertThat(invite.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(invite.body())
        .contains("i=speech", "AMR-WB/16000", "mc_queueing;mc_priority=15")
        .doesNotContain("mc_implicit_request");
  }

  private static void checkContact(Sip sip) {
    assertThat(sip.header("Contact"))
        .startsWith("<" + Ue.PSI + ";gr=")
        .contains(";isfocus", ";+g.3gpp.mcptt", Ue.ICSI_TAG);
  }

  private void grantAndPreemption() {
    step(20, () -> takenBy(ue1, ue2));
    releaseWithAck(21);
    step(25, () -> ue1.send(Floor.request(0)));
    step(26, () -> granted(ue1, 0));
    step(27, () -> takenBy(ue1, ue2));
    step(28, () -> ue2.send(Floor.request(12)));
    step(29, () -> assertThat(ue1.expect(Floor.REVOKE).number(Floor.CAUSE)).isEqualTo(4));
    step(30, () -> ue1.send(Floor.of(Floor.RELEASE)));
    step(31, () -> granted(ue2, 12));
    step(32, () -> takenBy(ue2, ue1));
  }

  private void denialAndQueue() {
    step(33, () -> ue1.send(Floor.request(0).with(Floor.INDICATOR, Floor.NORMAL)));
    step(34, () -> assertThat(ue1.expect(Floor.DENY).number(Floor.CAUSE)).isEqualTo(1));
    step(35, () -> ue1.send(Floor.request(0)));
    step(36, this::firstInTheQueue);
    step(37, () -> ue1.send(Floor.of(Floor.POSITION_REQUEST)));
    step(38, this::firstInTheQueue);
    step(39, () -> ue2.send(Floor.of(Floor.RELEASE)));
    step(40, () -> granted(ue1, 0));
    step(41, () -> takenBy(ue1, ue2));
    releaseWithAck(42);
  }

  /** Steps 21 to 24, and 42 to 45. */
  private void releaseWithAck(int first) {
    step(first, () -> ue1.send(Floor.of(Floor.RELEASE | Floor.WITH_ACK)));
    step(
        first + 1,
        () -> {
          Floor ack = ue1.expect(Floor.ACK);
          assertThat(ack.number(Floor.MESSAGE_TYPE) >> 8).isEqualTo(0b00010100);
          assertThat(ack.number(Floor.SOURCE)).isEqualTo(2);
        });
    step(first + 2, () -> assertThat(ue2.expect(Floor.IDLE).fields()).containsKey(Floor.SEQUENCE));
    step(first + 3, () -> assertThat(ue1.expect(Floor.IDLE).fields()).containsKey(Floor.SEQUENCE));
  }

  private void release() {
    step(46, () -> ue1.link.send(call1.request("BYE")));
    step(47, () -> assertThat(ue1.link.expect("SIP/2.0 200").method()).isEqualTo("BYE"));
    step(
        48,
        () -> {
          message = ue2.link.expect("BYE ");
          assertThat(message.header("P-Asserted-Identity")).isEqualTo("<" + Ue.PSI + ">");
        });
    step(49, () -> ue2.link.send(ue2.response(message, 200)));
  }

  private static void granted(Ue ue, int priority) {
    Floor granted = ue.expect(Floor.GRANTED);
    assertThat(granted.number(Floor.DURATION)).isEqualTo(30);
    assertThat(granted.number(Floor.PRIORITY) >> 8).isEqualTo(priority);
  }

  /** The table has no speech. One frame shows that the floor is not taken in name only. */
  private static void takenBy(Ue talker, Ue listener) {
    assertThat(listener.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(talker.id);
    talker.isHeardBy(listener);
  }

  private void firstInTheQueue() {
    assertThat(ue1.expect(Floor.POSITION_INFO).number(Floor.QUEUE_INFO)).isEqualTo(1 << 8);
  }

  @Override
  public void close() {
    ue1.close();
    ue2.close();
  }
}
