package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.lab.PreEstablished.ACCEPTED;
import static org.tenfour.lab.PreEstablished.CONNECT;
import static org.tenfour.lab.PreEstablished.DISCONNECT;
import static org.tenfour.lab.PreEstablished.FLOOR;
import static org.tenfour.lab.PreEstablished.SESSION;
import static org.tenfour.lab.PreEstablished.WARNING;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.PreEstablished;
import org.tenfour.lab.RtpReceiver;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Pre-established sessions, and group calls on them (TS 24.379 8, TS 24.380 9.3). */
@ArquillianTest
class PreEstablishedTest extends PrivateCallsOnSessions {
  private static final Duration T55 = Duration.ofMillis(700);
  private static final Duration T56 = Duration.ofMillis(900);

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application(
        "pre-established.t55=700ms",
        "pre-established.t56=900ms",
        "pre-established.max-sessions=30",
        "floor.c7=1");
  }

  @Test
  void carriesSuccessiveCallsOnTheSamePortsWithValidRtp() {
    team("", alice, bob);
    PreEstablished hers = open(alice);
    PreEstablished his = open(bob);
    RtpReceiver ear = new RtpReceiver();
    Set<String> calls = new HashSet<>();
    // She carries on, starts again, has talked elsewhere for long, and falls back a little.
    for (int first : new int[] {65_534, 65_537, 65_534, 20_000, 19_990}) {
      assertThat(alice.ask(start(hers), 200).header("Refer-Sub")).isEqualTo("false");
      Floor invited = his.accept();
      assertThat(invited.text(SESSION)).startsWith("\3sip:mcptt@mcptt.example;gr=");
      assertThat(invited.text(PreEstablished.GROUP)).isEqualTo(Lab.id(group));
      assertThat(invited.text(PreEstablished.INVITING)).isEqualTo(alice.id);
      assertThat(invited.number(PreEstablished.STREAMS)).isEqualTo(0x0102);
      assertThat(hers.accept().fields()).containsKey(PreEstablished.ANSWER_STATE);
      assertThat(hers.call).isEqualTo(his.call);
      assertThat(calls.add(hers.call)).isTrue();
      alice.expect(Floor.GRANTED);
      assertThat(bob.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(alice.id);
      for (int number = first; number < first + 3; number++) {
        ear.hears(bob, alice, alice.ssrc(), number, number * 320);
      }
      hers.leave();
      assertThat(his.disconnected().text(SESSION)).isEqualTo(invited.text(SESSION));
      awaitIdle(4);
      alice.speak(); // between calls, so never to be heard
      alice.expectSilence();
    }
    bob.expectSilence();
  }

  @Test
  void talkersWhoShareAnSsrcMakeOneValidStream() {
    team("", alice, bob, carol);
    PreEstablished his = open(bob);
    Sip invite = alice.link.send(alice.inviteRequest(group));
    his.accept();
    carol.accept();
    alice.answered(invite);
    bob.await(Floor.TAKEN);
    carol.await(Floor.TAKEN);
    RtpReceiver ear = new RtpReceiver();
    RtpReceiver onDemand = new RtpReceiver();
    ear.hears(bob, alice, 7, 500, 160_000);
    onDemand.take(carol.voice.receive());
    alice.send(Floor.of(Floor.RELEASE));
    bob.await(Floor.IDLE);
    bob.send(Floor.request(5).with(Fleet.USER_ID, carol.id.getBytes(StandardCharsets.UTF_8)));
    bob.await(Floor.GRANTED);
    assertThat(carol.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(bob.id);
    onDemand.hears(carol, bob, 7, 450, 0);
    onDemand.hears(carol, bob, 7, 451, 320);
    dissolve(alice, carol);
    his.disconnected();
  }

  @Test
  void aLargeGroupIsCalledWithNoSipToItsMembersAndNoPortOfTheirs() {
    Ue[] all =
        Stream.concat(Stream.of(alice), Stream.generate(() -> user("crew")).limit(30))
            .toArray(Ue[]::new);
    team("", all);
    List<PreEstablished> crew = Stream.of(all).skip(1).map(this::open).toList();
    Sip full = alice.ask(PreEstablished.request(alice, FLOOR), 500);
    assertThat(full.warning()).contains("pre-established.max-sessions");
    Sip invite = alice.link.send(alice.inviteRequest(group));
    crew.forEach(PreEstablished::accept);
    alice.answered(invite);
    crew.forEach(member -> member.ue.expect(Floor.TAKEN));
    alice.isHeardBy(Arrays.copyOfRange(all, 1, all.length));
    assertThat(lab.gauge("tenfour_media_ports")).isEqualTo(2 * 30 + 2);
    assertThat(lab.gauge("tenfour_sip_sessions")).isEqualTo(30 + 1);
    dissolve(alice);
    crew.forEach(PreEstablished::disconnected);
    crew.forEach(member -> member.ue.expectSilence());
  }

  @Test
  void repeatsLostConnectsAndDisconnects() {
    team("'answerEarly':true,", alice, bob);
    PreEstablished hers = open(alice);
    PreEstablished his = open(bob);
    alice.ask(start(hers), 200);
    his.expect(CONNECT);
    hers.expect(CONNECT);
    alice.expect(Floor.GRANTED);
    lab.expire(T55);
    his.accept();
    hers.accept();
    alice.expect(Floor.GRANTED);
    bob.expect(Floor.TAKEN);
    alice.isHeardBy(bob);
    hers.leave();
    his.await(DISCONNECT);
    // The next call's Connect waits, since an Acknowledge would not say what it answers.
    alice.ask(start(hers), 200);
    hers.accept();
    for (int repeat = 0; repeat < 2; repeat++) {
      lab.expire(T56);
      his.expect(DISCONNECT);
    }
    lab.expire(T56);
    his.await(CONNECT);
    his.acknowledge(ACCEPTED);
    assertThat(his.call).isEqualTo(hers.call);
    bob.await(Floor.TAKEN);
  }

  @Test
  void aMemberWhoIsBusyDeclinesOrIsSilentIsLeftOut() {
    team("", alice, bob);
    PreEstablished his = open(bob);
    for (int reason : new int[] {PreEstablished.BUSY, PreEstablished.NOT_ACCEPTED, -1}) {
      Sip invite = alice.link.send(alice.inviteRequest(group));
      his.expect(CONNECT);
      if (reason >= 0) {
        his.acknowledge(reason);
      } else {
        for (int repeat = 0; repeat < 2; repeat++) {
          lab.expire(T55);
          his.expect(CONNECT);
        }
        lab.expire(T55);
      }
      his.expect(DISCONNECT);
      if (reason >= 0) {
        his.acknowledge(ACCEPTED);
      }
      Sip refusal = alice.outcomeOf(invite);
      assertThat(refusal.status()).isEqualTo(reason == PreEstablished.BUSY ? 486 : 480);
      assertThat(refusal.warning())
          .contains(List.of("not acknowledged", "", "busy", "110 ").get(reason + 1));
      awaitIdle(2);
    }
    // He is sent an INVITE until his session shows life again.
    call(alice, bob).get(0).hangUp();
    bob.ok("BYE");
    awaitIdle(2);
    his.acknowledge(ACCEPTED);
    bob.ask(his.dialog.request("UPDATE"), 200);
    Sip invite = alice.link.send(alice.inviteRequest(group));
    his.await(CONNECT);
    his.acknowledge(ACCEPTED);
    alice.answered(invite);
    dissolve(alice);
  }

  @Test
  void aMemberWhoAnswersByHandOrWhoseSessionIsInUseGetsAnInvite() {
    team("", alice, bob, carol);
    carol.ask(carol.settingsRequest("manual"), 200);
    open(carol);
    PreEstablished his = open(bob);
    String chat = unique("chat");
    putGroup(chat, "'type':'chat',", member(bob));
    bob.ask(his.refer(Lab.id(chat), "chat", null), 200);
    assertThat(his.accept().text(SESSION)).startsWith("\4");
    bob.expect(Floor.IDLE);
    assertThat(bob.ask(start(his), 486).warning()).contains("in use");
    Sip invite = alice.link.send(alice.inviteRequest(group));
    assertThat(bob.accept().fromServer.header("Call-ID"))
        .isNotEqualTo(his.dialog.fromServer.header("Call-ID"));
    assertThat(carol.accept().fromServer.header("Answer-Mode")).isEqualTo("Manual");
    alice.answered(invite);
    dissolve(alice, bob, carol);
    his.leave();
    lab.delete("groups/" + chat);
  }

  @Test
  void leavesAndRejoinsAndTheSessionsOwnFloorRequestCountsOnlyAtTheStart() {
    team("", alice, bob, carol);
    PreEstablished hers = open(alice, Ue.TALK_AT_ONCE);
    assertThat(hers.dialog.fromServer.body())
        .contains("mc_implicit_request")
        .doesNotContain("mc_granted");
    alice.ask(hers.refer(Lab.id(group), "prearranged", null), 200);
    bob.accept();
    carol.accept();
    hers.accept();
    alice.expect(Floor.GRANTED);
    String call = hers.call;
    alice.ask(hers.refer(Ue.PSI + ";gr=other;method=BYE"), 481);
    hers.leave();
    bob.await(Floor.IDLE);
    alice.ask(hers.leaveRequest(), 481);
    alice.ask(hers.refer(call), 200);
    assertThat(hers.await(CONNECT).text(WARNING)).startsWith("123 ");
    hers.acknowledge(ACCEPTED);
    assertThat(hers.call).isEqualTo(call);
    alice.expect(Floor.IDLE);
    dissolve(bob, carol);
    hers.disconnected();
    assertThat(alice.ask(hers.refer(call), 404).warning()).startsWith("137 ");
  }

  @Test
  void withdrawsARequestThatHasNoAnswerYet() {
    team("", alice, bob);
    bob.ask(bob.settingsRequest("manual"), 200);
    PreEstablished hers = open(alice);
    alice.ask(start(hers), 200);
    Sip invite = bob.link.expect("INVITE");
    bob.link.send(bob.response(invite, 180));
    alice.ask(hers.refer(hers.dialog.target() + ";method=BYE"), 200);
    bob.ok("CANCEL");
    bob.link.send(bob.response(invite, 487));
    bob.link.expect("ACK");
    awaitIdle(2);
  }

  @Test
  void refusesWithTheStatusAndWarningOfEachClause() {
    team("", alice, bob);
    PreEstablished hers = open(alice);
    assertThat(
            bob.ask(start(open(bob)).uri(hers.dialog.target()).remove("Target-Dialog"), 404)
                .warning())
        .contains("no such pre-established session");
    alice.ask(start(hers).set("Target-Dialog", "other;local-tag=1;remote-tag=2").uri(Ue.PSI), 481);
    assertThat(alice.ask(start(hers).remove("Target-Dialog").uri(Ue.PSI), 400).warning())
        .contains("Target-Dialog");
    assertThat(alice.ask(start(hers).remove("Refer-To"), 400).warning()).contains("Refer-To");
    assertThat(alice.ask(hers.refer("cid:nothing@lab"), 403).warning()).startsWith("145 ");
    assertThat(alice.ask(hers.refer(bob.id), 403).warning()).startsWith("145 ");
    Ue pocket = handset(alice.name, "UDP").ready();
    pocket.ask(
        pocket
            .request("REFER")
            .uri(hers.dialog.target())
            .add("Refer-To", "<" + Lab.id(group) + ">"),
        404);
    assertThat(alice.ask(start(hers).replace("body=", "body=%zz"), 400).warning())
        .contains("escape");
    assertThat(
            alice
                .ask(start(hers).replace("</list>", "<entry uri='sip:b@c'/></list>"), 403)
                .warning())
        .startsWith("145 ");
    assertThat(alice.ask(hers.refer(bob.id + ";method=MESSAGE"), 403).warning()).startsWith("100 ");
    alice.ask(start(hers).replace("AMR-WB", "PCMU"), 488);
    assertThat(alice.ask(hers.refer("sip:g@elsewhere.example", "prearranged", null), 404).warning())
        .startsWith("142 ");
    lab.put(
        "users/" + alice.name,
        "{" + Urgent.without("allow-chat-group-call") + "'maxGroupCalls':0}");
    assertThat(alice.ask(hers.refer(Lab.id(group), "chat", null), 403).warning())
        .startsWith("108 ");
    assertThat(alice.ask(start(hers), 486).warning()).startsWith("103 ");
    lab.put("users/" + alice.name, "{}");
    alice.ask(hers.refer(Lab.id(group), "chat", null), 200);
    assertThat(hers.disconnected().text(WARNING)).startsWith("117 ");
  }

  @Test
  void reportsToASubscriberOutsideTheDialogAndInsideIt() {
    team("", alice, bob);
    PreEstablished hers = open(alice);
    alice.ask(hers.refer(Lab.id(group), "chat", null).remove("Refer-Sub"), 200);
    assertThat(alice.ok("NOTIFY").body()).startsWith("SIP/2.0 100");
    Sip last = alice.ok("NOTIFY");
    assertThat(last.header("Subscription-State")).startsWith("terminated");
    assertThat(last.body()).startsWith("SIP/2.0 404").contains("\"117 ");
    hers.disconnected();
    alice.ask(
        hers.dialog
            .request("REFER")
            .add("Refer-To", "<cid:a@lab>")
            .body(Bodies.LISTS, start(hers).body()),
        200);
    assertThat(alice.ok("NOTIFY").header("Event")).isEqualTo("refer;id=2");
    bob.accept();
    assertThat(alice.ok("NOTIFY").body()).startsWith("SIP/2.0 200");
    hers.accept();
    close(hers);
    bob.ok("BYE");
  }

  @Test
  void anEmergencyIsToldByReinviteAndChangedByOne() {
    lab.put("users/" + bob.name, "{" + Urgent.DISPATCHER + "'password':'" + Ue.PASSWORD + "'}");
    team("", alice, bob);
    PreEstablished hers = open(alice);
    PreEstablished his = open(bob);
    Urgent.change(bob, his.dialog, 480, Urgent.EMERGENCY);
    alice.ask(
        hers.refer(Lab.id(group), "prearranged", Ue.TALK_AT_ONCE, Urgent.EMERGENCY)
            .add("Resource-Priority", "mcpttp.15"),
        200);
    his.accept();
    hers.accept();
    Urgent.invited(alice, "mcpttp.15", "emergency=true");
    Sip told = bob.accept().fromServer;
    assertThat(told.header("Call-ID")).isEqualTo(his.dialog.fromServer.header("Call-ID"));
    assertThat(told.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(told.element("emergency-ind")).isEqualTo("true");
    assertThat(told.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(bob.await(Floor.TAKEN).number(Floor.INDICATOR) & 0x1000).isNotZero();
    alice.isHeardBy(bob);
    Urgent.change(bob, his.dialog, 200, Urgent.NO_EMERGENCY);
    assertThat(alice.accept().fromServer.element("emergency-ind")).isEqualTo("false");
  }

  @Test
  void keepsWhatItHasLearntOfANatThroughCallsAndRefreshes() {
    bob.statedHost = "10.0.0.7";
    team("", alice, bob);
    PreEstablished his = open(bob);
    // Its SDP has ports that the NAT does not keep.
    String sdp =
        bob.sdp(FLOOR)
            .replace("audio " + bob.voice.number(), "audio " + carol.voice.number())
            .replace("application " + bob.floor.number(), "application " + carol.floor.number());
    long learnt = lab.metric("tenfour_media_learnt");
    his.dialog.ack(bob.ask(his.dialog.request("INVITE").body(Bodies.SDP, sdp), 200));
    bob.voice.send(new byte[0], bob.serverVoicePort());
    his.acknowledge(ACCEPTED);
    Lab.eventually().until(() -> lab.metric("tenfour_media_learnt") == learnt + 2);
    for (int round = 0; round < 2; round++) {
      Sip invite = alice.link.send(alice.inviteRequest(group));
      his.accept();
      Call call = alice.answered(invite);
      bob.expect(Floor.TAKEN);
      Sip refreshed = bob.ask(his.dialog.request("UPDATE").body(Bodies.SDP, sdp), 200);
      assertThat(refreshed.body()).contains("m=audio " + bob.serverVoicePort());
      alice.isHeardBy(bob);
      call.hangUp();
      his.disconnected();
    }
  }

  @Test
  void refusesASessionWithoutAControlChannelOrBeyondTheLimit() {
    alice.ready();
    alice.ask(PreEstablished.request(alice, FLOOR).replace("udp MCPTT", "udp other"), 488);
    alice.ask(PreEstablished.request(alice, FLOOR).replace("AMR-WB", "PCMU"), 488);
    PreEstablished first = open(alice);
    alice.ask(
        first
            .dialog
            .request("UPDATE")
            .body(Bodies.SDP, alice.sdp(FLOOR).replace("udp MCPTT", "udp other")),
        488);
    IntStream.range(0, 3).forEach(more -> open(alice));
    assertThat(alice.ask(PreEstablished.request(alice, FLOOR), 403).warning())
        .contains("limit of 4");
    bob.ask(PreEstablished.request(bob, FLOOR), 401);
  }

  @Test
  void endsWithTheRegistrationAndWhenItIsNotRefreshed() {
    Sip register = alice.registerRequest();
    alice.register(register);
    new PreEstablished(alice);
    Sip again = alice.again(alice.again(register));
    assertThat(alice.register(again).status()).isEqualTo(200);
    alice.expectSilence();
    Sip gone = alice.again(alice.again(again)).set("Expires", 0);
    alice.link.send(
        alice.response(
            Urgent.provoke(alice, alice.authorised(gone, alice.ask(gone, 401)), "BYE"), 200));
    awaitIdle(0);
    new PreEstablished(bob.register());
    lab.expire(Duration.ofSeconds(1768));
    bob.ok("BYE");
  }

  @Test
  void callsAPartnersGroupAndIsCalledByOne() {
    PartnerSystem county = partner("UDP");
    PreEstablished hers = open(alice.ready());
    alice.ask(hers.refer(county.id(group), "prearranged", FLOOR), 200);
    PartnerLeg far = PartnerLeg.invited(county);
    assertThat(far.invite.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    far.accept();
    assertThat(hers.accept().text(PreEstablished.GROUP)).isEqualTo(county.id(group));
    alice.send(Floor.request(5).with(Fleet.USER_ID, bob.id.getBytes(StandardCharsets.UTF_8)));
    assertThat(far.media.expect(Floor.REQUEST).text(Fleet.USER_ID)).isNull();
    far.media.send(Floor.of(Floor.GRANTED));
    alice.expect(Floor.GRANTED);
    alice.isHeardBy(far.media);
    hers.leave();
    far.ok("BYE");
    PartnerLeg inviting = PartnerLeg.inviting(county, alice, group).send();
    assertThat(inviting.progressed().header("P-Answer-State")).isEqualTo("Unconfirmed");
    inviting.prack();
    assertThat(hers.accept().text(PreEstablished.INVITING)).isEqualTo(county.id("zoe"));
    inviting.answered();
    inviting.media.isHeardBy(alice);
    inviting.hangUp();
    hers.disconnected();
    awaitIdle(2);
  }

  @Test
  void aReferWithoutResourcePriorityHasThatOfItsSession() {
    PartnerSystem county = partner("UDP");
    PreEstablished hers =
        new PreEstablished(
            alice.ready(),
            PreEstablished.request(alice, FLOOR).add("Resource-Priority", "mcpttp.15"));
    awaitAcks();
    alice.ask(hers.refer(county.id(group), "prearranged", null), 200);
    PartnerLeg far = PartnerLeg.invited(county);
    assertThat(far.invite.header("Resource-Priority")).isEqualTo("mcpttp.15");
    far.accept();
    hers.accept();
    alice.accept();
    close(hers);
    far.ok("BYE");
  }

  @Test
  void theSessionsPrivacyHoldsForEachOfItsCalls() {
    team("", alice, bob);
    PreEstablished hers =
        new PreEstablished(alice, PreEstablished.request(alice, FLOOR).add("Privacy", "id"));
    awaitAcks();
    for (int round = 0; round < 2; round++) {
      alice.ask(start(hers), 200);
      assertThat(bob.accept().fromServer.toString()).doesNotContain(alice.name);
      hers.accept();
      alice.expect(Floor.GRANTED);
      assertThat(bob.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isNull();
      hers.leave();
      bob.ok("BYE");
      awaitIdle(2);
    }
    close(hers);
  }
}
