package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.lab.PreEstablished.ACCEPTED;
import static org.tenfour.lab.PreEstablished.CONNECT;
import static org.tenfour.lab.PreEstablished.FLOOR;
import static org.tenfour.lab.PreEstablished.SESSION;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PreEstablished;
import org.tenfour.lab.RtpReceiver;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/**
 * Private calls on pre-established sessions. They run on the server of {@link PreEstablishedTest}.
 */
abstract class PrivateCallsOnSessions extends OnSessions {
  @Test
  void carriesPrivateCallsWithAndWithoutFloorControl() {
    PreEstablished hers = open(alice.ready());
    PreEstablished his = open(bob.ready());
    alice.ask(hers.refer(bob.id, "private", Ue.TALK_AT_ONCE), 200);
    Floor invited = his.accept();
    assertThat(invited.text(SESSION)).startsWith("\1");
    assertThat(invited.text(PreEstablished.GROUP)).isNull();
    assertThat(invited.text(PreEstablished.INVITING)).isEqualTo(alice.id);
    hers.accept();
    alice.await(Floor.GRANTED);
    bob.await(Floor.TAKEN);
    alice.isHeardBy(bob);
    his.leave();
    hers.disconnected();
    alice.ask(hers.refer(bob.id, "private", "mc_no_floor_ctrl"), 200);
    assertThat(his.accept().number(PreEstablished.STREAMS)).isEqualTo(0x0100);
    assertThat(hers.accept().number(PreEstablished.STREAMS)).isEqualTo(0x0100);
    alice.isHeardBy(bob);
    bob.isHeardBy(alice);
    assertThat(bob.ask(his.dialog.request("UPDATE").body(Bodies.SDP, bob.sdp(FLOOR)), 200).body())
        .doesNotContain("m=application 0 ");
    hers.leave();
    his.disconnected();
    alice.ask(hers.refer(bob.id, "private", null), 200);
    his.expect(CONNECT);
    his.acknowledge(PreEstablished.BUSY);
    his.disconnected();
    assertThat(hers.disconnected().number(PreEstablished.REASON_CAUSE)).isZero();
    awaitIdle(4);
    bob.expectSilence();
  }

  @Test
  void aPrivateCallThatIsToRingGoesByInvite() {
    PreEstablished hers = open(alice.ready());
    open(bob.ready());
    alice.ask(
        hers.refer(bob.id, "private", FLOOR)
            .replace("&amp;body=", "&amp;Answer-Mode=Manual&amp;body="),
        200);
    Call answered = bob.accept();
    assertThat(answered.fromServer.header("Answer-Mode")).isEqualTo("Manual");
    hers.accept();
    answered.hangUp();
    hers.disconnected();
  }

  @Test
  void aTransferredListenerHearsOneValidStreamEvenUnderOneSsrc() {
    Ue desk = user("desk", Services.may("call-transfer", "call-transfer-to-any-user")).ready();
    PreEstablished his = open(bob.ready());
    carol.ready();
    RtpReceiver ear = new RtpReceiver();
    Sip invite = desk.link.send(Privately.invite(desk, bob.id));
    his.accept();
    desk.answered(invite);
    bob.await(Floor.TAKEN);
    ear.hears(bob, desk, 7, 900, 500_000);
    Services.pass(desk, bob, Services.called(carol.id), Services.request(Services.TRANSFER));
    his.leave();
    desk.ok("BYE");
    bob.ask(his.refer(carol.id, "private", FLOOR, Services.ext("call-transfer-ind", "true")), 200);
    assertThat(carol.accept().fromServer.element("call-transfer-ind")).isEqualTo("true");
    his.await(CONNECT);
    his.acknowledge(ACCEPTED);
    carol.send(Floor.request(5));
    carol.await(Floor.GRANTED);
    bob.await(Floor.TAKEN);
    ear.hears(bob, carol, 7, 890, 320);
    ear.hears(bob, carol, 7, 891, 640);
    his.leave();
    carol.ok("BYE");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void disconnectWaitsForTheResponseToTheInfoWithTheReasonButNotForEver(boolean expires) {
    team("'type':'chat',", alice, bob);
    PreEstablished hers = open(alice);
    alice.ask(hers.refer(bob.id, "private", PreEstablished.FLOOR), 200);
    Call incoming = bob.accept();
    hers.accept();
    awaitAcks();
    String reason =
        Bodies.info(Bodies.bare("anyExt", Bodies.bare("release-reason", "administrator-action")));
    bob.ask(incoming.request("BYE").body(Bodies.INFO, reason), 200);
    Sip info = alice.link.expect("INFO");
    assertThat(info.element("release-reason")).isEqualTo("administrator-action");
    if (expires) {
      lab.expire(Duration.ofMillis(900)); // T56
      hers.disconnected();
    } else {
      // No Disconnect comes before the next call's Connect.
      alice.ask(hers.refer(Lab.id(group), "chat", null), 200);
      hers.await(PreEstablished.CONNECT);
      hers.acknowledge(PreEstablished.ACCEPTED);
    }
    alice.link.send(alice.response(info, 200));
  }
}
