package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.id;
import static org.tenfour.floor.FloorLab.member;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorLocation;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.TrackInfo;

/** Tom is in the temporary group's own call, and Alice and Bob are in a constituent group's. */
class LinkedFloorTest {
  private FloorLab top;
  private FloorLab site;
  private User tom;
  private User alice;
  private User bob;
  private Link link;

  @Test
  void requestsGoUpAndAnswersFindTheirParticipant() {
    linked(FloorMode.NORMAL);
    alice.presses(99, 0x1400);
    alice.receives();
    FloorMessage request = link.up.sent.get(0);
    assertThat(request.get(FloorField.PRIORITY)).as("capped").contains(15);
    assertThat(FloorLab.bits(request)).as("bit D is not hers to set").isEqualTo(0x8400);
    link.deliver();
    assertThat(alice.receivesOne("GRANTED").get(FloorField.TRACK_INFO)).isEmpty();
    assertThat(FloorLab.bits(bob.receivesOne("TAKEN alice"))).isEqualTo(0x8500);
    tom.receives("TAKEN alice");

    tom.presses(2);
    bob.presses(1);
    link.deliver();
    bob.receives("QUEUE_POSITION_INFO 2");
    bob.asksPosition();
    link.deliver();
    bob.receives("QUEUE_POSITION_INFO 2");
    alice.releases();
    link.deliver();
    alice.receives("TAKEN tom");
    bob.receives("TAKEN tom", "QUEUE_POSITION_INFO 1");
    assertThat(site.status).isEqualTo(new FloorStatus(List.of(id("tom")), List.of(id("bob"))));
    tom.releases();
    link.deliver();
    bob.receives("GRANTED");
    bob.releases();
    link.deliver();
    alice.receives("TAKEN bob", "IDLE");
    bob.receives("IDLE");
  }

  @Test
  void detailsCrossTheLinkUnlessPrivateAndTheReceiveOnlyAreDeniedAtHome() {
    linked(FloorMode.NORMAL);
    FloorLocation place = new FloorLocation(6, "010203040506");
    for (boolean anonymous : List.of(false, true)) {
      alice.renegotiates(FloorLab.chiefAndMedic("alice", anonymous, true), true);
      alice.sends(alice.request(1).with(FloorField.LOCATION, place));
      link.deliver();
      FloorMessage taken = tom.receivesOne(anonymous ? "TAKEN" : "TAKEN alice");
      assertThat(taken.get(FloorField.LOCATION).isEmpty()).isEqualTo(anonymous);
      assertThat(taken.get(FloorField.FUNCTIONAL_ALIAS).isEmpty()).isEqualTo(anonymous);
      assertThat(link.up.sent.toString().contains("alice")).isEqualTo(!anonymous);
      alice.releases();
      quiet();
    }
    bob.renegotiates(FloorLab.profile(id("bob"), true, OptionalInt.of(5), true, false), true);
    bob.presses(1);
    bob.receives("DENY 5");
    assertThat(link.up.sent).isEmpty();
  }

  @Test
  void anImplicitRequestIsQueuedAndThenGrantedAndALateJoinerIsTold() {
    linked(FloorMode.NORMAL);
    User carol = site.join(member("carol"), FloorLab.STARTS_TALKING);
    assertThat(carol.outcome).isEqualTo(ImplicitOutcome.QUEUED);
    link.deliver();
    carol.receives("GRANTED");
    tom.presses(12);
    link.deliver();
    carol.receives("REVOKE 4");
    carol.releases();
    link.deliver();
    site.join(member("dave"), FloorEntry.INVITED).receives("TAKEN tom");
  }

  @Test
  void aTalkerAndTheQueueSurviveAMergeAndASplitUndisturbed() {
    apart(FloorRules.NORMAL);
    alice.presses(1);
    bob.presses(1);
    site.disregardMessages();
    link = new Link(top, site);
    assertThat(link.uplink.carries(alice.participant)).isFalse();
    link.carried.forEach(link.trunk::received);
    link.deliver();
    assertThat(link.uplink.carries(alice.participant)).isTrue();
    assertThat(top.status).isEqualTo(new FloorStatus(List.of(id("alice")), List.of(id("bob"))));
    tom.participant.leave();
    link.close();
    alice.receives();
    assertThat(top.status).isEqualTo(FloorStatus.IDLE);
    alice.releases();
    bob.receives("QUEUE_POSITION_INFO 1", "QUEUE_POSITION_INFO 1", "GRANTED");
  }

  @Test
  void aCarriedTalkerThatIsNotGrantedIsRevokedAndARemoteOneEndsWithTheLink() {
    apart(FloorRules.NORMAL);
    top.invite(member("tina"));
    tom.presses(1);
    alice.presses(1);
    site.disregardMessages();
    link = new Link(top, site);
    link.deliver();
    alice.receives("REVOKE 4", "TAKEN tom");
    bob.receives("TAKEN tom");
    assertThat(top.status.queue()).isEmpty();
    link.close();
    bob.receives("IDLE");
  }

  @Test
  void aCarriedEmergencyGoesOnWhileItPreempts() {
    apart(FloorRules.NORMAL);
    top.invite(member("tina"));
    tom.presses(12);
    alice.becomes(Urgency.EMERGENCY);
    alice.presses(0);
    site.disregardMessages();
    link = new Link(top, site);
    pass(500);
    assertThat(top.status.talkers()).containsExactly(id("alice"));
    site.assertNothingElseWasSent();
  }

  @Test
  void aPreemptorThatCannotQueueWaitsOutT3WithoutLosingTheLink() {
    linked(FloorMode.NORMAL);
    tom.presses(1);
    quiet();
    alice.renegotiates(
        FloorLab.profile(id("alice"), false, OptionalInt.of(15), false, false), true);
    alice.presses(1);
    link.deliver();
    alice.receives("DENY 1");
    alice.presses(12);
    pass(3000);
    alice.receives("GRANTED");
    assertThat(link.lost).isFalse();
  }

  @Test
  void aDeadLinkDoesNotSilenceTheCrew() {
    linked(FloorMode.NORMAL);
    tom.presses(1);
    quiet();
    link.up.loses = message -> true;
    alice.presses(1);
    pass(1400);
    alice.receives();
    assertThat(link.up.sent).filteredOn(one -> one.type() == FloorMessageType.REQUEST).hasSize(4);
    pass(100);
    assertThat(link.lost).isTrue();
    alice.receives("GRANTED");
    bob.receives("TAKEN alice");
  }

  @Test
  void aLinkThatDiesUnderAQueuedRequestIsNoticed() {
    linked(FloorMode.NORMAL);
    tom.presses(1);
    alice.presses(1);
    quiet();
    link.down.loses = message -> true;
    pass(3500);
    alice.receives("GRANTED");
  }

  @Test
  void voiceWithoutFloorTakenIsShownAndItsEndIsNoticed() {
    linked(FloorMode.NORMAL);
    link.down.loses = message -> true;
    for (int i = 0; i < 8; i++) {
      assertThat(link.uplink.voice(7)).isEqualTo(VoiceVerdict.FORWARD);
      pass(100);
    }
    bob.receives("TAKEN");
    pass(6000);
    bob.receives("IDLE");
  }

  @Test
  void theControllingEndsDualFloorHolds() {
    linked(FloorMode.DUAL);
    tom.presses(1);
    alice.presses(12);
    link.deliver();
    assertThat(FloorLab.bits(alice.receives("TAKEN tom", "GRANTED").get(1))).isEqualTo(0x8700);
    assertThat(bob.receives("TAKEN tom", "TAKEN alice"))
        .map(FloorLab::bits)
        .containsExactly(0x8500, 0x8700);
    tom.releases();
    link.deliver();
    bob.receives("IDLE", "TAKEN alice");
    pass(1000);
    assertThat(site.status.talkers()).containsExactly(id("alice"));
  }

  @Test
  void theControllingEndsCutInHolds() {
    linked(FloorMode.AUDIO_CUT_IN);
    alice.presses(9);
    quiet();
    bob.presses(0);
    link.deliver();
    alice.receives("REVOKE 4", "TAKEN bob");
    bob.receives("GRANTED");
  }

  @Test
  void severalTalkBehindOneTrunkAndOnlyOneGoesOnWithoutIt() {
    linked(FloorMode.MULTI_TALKER);
    for (User user : List.of(tom, alice, bob)) {
      user.renegotiates(FloorLab.multiTalker(user.profile.user().uri().split("[:@]")[1]), true);
      user.presses(1);
      link.deliver();
    }
    assertThat(site.status.talkers()).containsExactly(id("tom"), id("alice"), id("bob"));
    assertThat(
            alice
                .receives("TAKEN tom", "GRANTED", "TAKEN bob")
                .get(2)
                .get(FloorField.GRANTED_USERS)
                .orElseThrow())
        .hasSize(3);
    for (int second = 0; second < 5; second++) {
      link.trunk.voice(bob.ssrc);
      bob.speaks();
      pass(1000);
    }
    assertThat(top.status.talkers()).as("voice is told apart").containsExactly(id("bob"));
    alice.presses(1);
    quiet();
    link.close();
    alice.receives("REVOKE 4", "TAKEN bob");
    assertThat(site.status.talkers()).containsExactly(id("bob"));
  }

  @Test
  void aBroadcastSilencesTheConstituentButForAnEmergency() {
    apart(new FloorRules(FloorMode.NORMAL, 1, true, false));
    link = new Link(top, site);
    quiet();
    tom.presses(1);
    alice.presses(15);
    link.deliver();
    FloorMessage taken = alice.receives("TAKEN tom", "DENY 5").get(0);
    assertThat(taken.get(FloorField.PERMISSION_TO_REQUEST)).contains(false);
    assertThat(FloorLab.bits(taken)).isEqualTo(0x4500);
    alice.becomes(Urgency.EMERGENCY);
    alice.presses(0);
    pass(500);
    assertThat(top.status.talkers()).containsExactly(id("alice"));
  }

  @Test
  void aReleaseWaitsBehindBufferedSpeech() {
    apart(FloorRules.NORMAL);
    Unheard backlog = new Unheard();
    alice.participant.delayBy(backlog);
    alice.presses(1);
    backlog.empty = false;
    alice.releases();
    link = new Link(top, site);
    link.deliver();
    tom.receives("TAKEN alice");
    backlog.empty = true;
    site.floor.backlogPlayed();
    link.deliver();
    tom.receives("IDLE");
  }

  @Test
  void aTrunkEchoesAnyTrackAndForgetsOnlyTheIdle() {
    linked(FloorMode.NORMAL);
    TrackInfo nested = new TrackInfo(true, "dispatcher", List.of(1, 2));
    link.trunk.received(foreign(nested).with(FloorField.USER_ID, "no URI"));
    assertThat(link.down.sent.get(0).get(FloorField.TRACK_INFO)).contains(nested);
    tom.receives("TAKEN");
    for (int i = 0; i < 2 * Trunk.MAX_PARTICIPANTS; i++) {
      link.trunk.received(foreign(new TrackInfo(false, "", List.of(i))));
      assertThat(lastDown()).isEqualTo("DENY 1");
    }
    for (int i = 1; i <= Trunk.MAX_PARTICIPANTS; i++) {
      link.trunk.received(
          foreign(new TrackInfo(true, "", List.of(-i)))
              .with(FloorField.INDICATOR, new FloorIndicator(0x0C00)));
    }
    assertThat(lastDown()).isEqualTo("DENY 7");
    assertThat(top.status.talkers()).hasSize(1);
    assertThat(top.status.queue()).hasSize(Trunk.MAX_PARTICIPANTS - 1);
  }

  private String lastDown() {
    return FloorLab.brief(link.down.sent.get(link.down.sent.size() - 1));
  }

  private static FloorMessage foreign(TrackInfo track) {
    return FloorMessage.of(FloorMessageType.REQUEST, 9).with(FloorField.TRACK_INFO, track);
  }

  private void apart(FloorRules rules) {
    top = new FloorLab(Map.of("floor.c7", "1"), rules);
    site = new FloorLab(Map.of("floor.c7", "1"), FloorRules.NORMAL, top.clock);
    tom = top.join(member("tom"), FloorLab.STARTS);
    tom.ssrc = 7;
    alice = site.invite(member("alice"));
    bob = site.invite(member("bob"));
  }

  private void linked(FloorMode mode) {
    apart(new FloorRules(mode, 3, false, false));
    link = new Link(top, site);
    quiet();
  }

  private void quiet() {
    link.deliver();
    top.disregardMessages();
    site.disregardMessages();
    link.up.sent.clear();
    link.down.sent.clear();
  }

  private void pass(int millis) {
    for (int left = millis; left > 0; left -= 25) {
      link.deliver();
      top.pass(25);
    }
    link.deliver();
  }
}
