package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.bits;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;

class MultiTalkerTest extends FloorScenario {
  MultiTalkerTest() {
    super(new FloorRules(FloorMode.MULTI_TALKER, 2, false, false));
  }

  @Test
  void talkersAreListedAndTheFloorIsIdleOnlyAfterTheLast() {
    alice.speaks();
    lab.disregardMessages();
    bob.presses(0);
    assertThat(bits(bob.receivesOne("GRANTED"))).isEqualTo(0x8480);
    FloorMessage taken = dave.receivesOne("TAKEN bob");
    assertThat(bits(taken)).isEqualTo(0x8480);
    assertThat(taken.get(FloorField.GRANTED_USERS))
        .contains(List.of("sip:alice@x.org", "sip:bob@x.org"));
    assertThat(taken.get(FloorField.SSRCS)).contains(List.of(alice.ssrc + 1000, bob.ssrc));

    alice.releases();
    FloorMessage released = dave.receivesOne("RELEASE_MULTI_TALKER");
    assertThat(released.get(FloorField.USER_ID)).contains("sip:alice@x.org");
    assertThat(released.get(FloorField.SSRC)).contains(alice.ssrc + 1000);
    assertThat(bits(released)).isEqualTo(0x8480);
    bob.releases();
    dave.receives("IDLE");
    alice.receives("TAKEN bob", "TAKEN bob", "IDLE");
  }

  @Test
  void aMemberWithoutTheRightWaitsForSilenceAndTheRestForAPlace() {
    dave.presses(0);
    bob.presses(0);
    carol.presses(0);
    assertTalkers(alice, bob);
    assertQueue(dave, carol);
    alice.releases();
    assertTalkers(bob, carol);
    bob.releases();
    carol.releases();
    assertTalkers(dave);
  }

  @Test
  void atTheLimitAPreemptorRevokesTheLowest() {
    alice.releases();
    alice.presses(5);
    bob.presses(3);
    lab.disregardMessages();
    carol.presses(12);
    bob.receives("REVOKE 4");
    alice.receives();
    bob.releases();
    assertTalkers(alice, carol);
  }

  @Test
  void anEmergencyNeedsNoRightToTakeAFreePlace() {
    dave.becomes(Urgency.EMERGENCY);
    dave.presses(0);
    assertTalkers(alice, dave);
  }

  @Test
  void oneWhoPreemptsOnJoiningLearnsWhoElseTalks() {
    bob.presses(0);
    User erin = lab.join(FloorLab.member("erin", Urgency.EMERGENCY), FloorLab.JOINS_TALKING);
    lab.pass(500);
    erin.receives("RELEASE_MULTI_TALKER", "GRANTED", "TAKEN bob");
  }

  @Test
  void aBacklogDoesNotKeepThePlaceThatAnEmergencyWaitsFor() {
    Unheard backlog = new Unheard();
    alice.participant.delayBy(backlog);
    alice.releases();
    alice.presses(5);
    backlog.empty = false;
    alice.speaksFor(30);
    bob.presses(0);
    dave.becomes(Urgency.EMERGENCY);
    dave.presses(0);
    lab.pass(500);
    assertTalkers(bob, dave);
    assertThat(backlog.empty).isTrue();
  }

  @Test
  void eachTalkerHasItsOwnT1() {
    bob.presses(0);
    bob.speaksFor(4);
    assertTalkers(bob);
  }

  @Test
  void namesThatDoNotFitAreLeftOut() {
    User wordy = lab.invite(FloorLab.multiTalker("w".repeat(240)));
    wordy.presses(0);
    FloorMessage taken = dave.inbox.get(0);
    assertThat(taken.get(FloorField.GRANTED_USERS)).isEmpty();
    assertThat(FloorCodec.write(taken)).hasSizeGreaterThan(250);
  }
}
