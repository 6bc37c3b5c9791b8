package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.bits;
import static org.tenfour.floor.FloorLab.member;

import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.floor.FloorLab.User;

class FloorUrgencyTest extends FloorScenario {
  FloorUrgencyTest() {
    super(FloorRules.NORMAL);
  }

  @ParameterizedTest
  @CsvSource({"NORMAL, 0x8400", "IMMINENT_PERIL, 0x0C00", "EMERGENCY, 0x1400"})
  void everyMessageShowsTheUrgencyOfTheCall(Urgency urgency, int expected) {
    lab.floor.setUrgency(urgency);
    bob.presses(0, 0x8000);
    bob.presses(0);
    bob.presses(12);
    alice.releases();
    bob.releases();
    assertThat(bob.receives("DENY 1", "QUEUE_POSITION_INFO 1", "GRANTED", "IDLE"))
        .allMatch(message -> bits(message) == expected);
    assertThat(alice.receives("REVOKE 4", "TAKEN bob", "IDLE"))
        .allMatch(message -> bits(message) == expected);
  }

  @Test
  void anEmergencyTakesTheFloorFromTheHighestPriorityInHalfASecond() {
    alice.releases();
    alice.presses(15);
    User erin =
        lab.invite(FloorLab.profile(FloorLab.id("erin"), false, OptionalInt.empty(), false, false));
    lab.disregardMessages();
    erin.becomes(Urgency.EMERGENCY);
    erin.presses(0);
    alice.receives("REVOKE 4");
    lab.pass(499);
    assertThat(alice.speaks()).isEqualTo(VoiceVerdict.FORWARD);
    erin.receives();
    lab.pass(1);
    erin.receives("GRANTED");
    alice.receives("TAKEN erin");
    assertThat(alice.speaks()).isEqualTo(VoiceVerdict.DISCARD);
    alice.presses(15);
    alice.receives("QUEUE_POSITION_INFO 1");
  }

  @ParameterizedTest
  @CsvSource({"EMERGENCY, 0x1400, 500", "IMMINENT_PERIL, 0x0C00, 3000"})
  void aBitThatTheCallBearsOutPreempts(Urgency call, int claim, int grace) {
    lab.floor.setUrgency(call);
    bob.presses(0, claim);
    lab.pass(grace - 1);
    assertTalkers(alice);
    lab.pass(1);
    assertTalkers(bob);
  }

  @ParameterizedTest
  @CsvSource({"NORMAL, 0x1400", "NORMAL, 0x0C00", "NORMAL, 0xFFFF", "IMMINENT_PERIL, 0x1400"})
  void otherBitsGainNothing(Urgency call, int claim) {
    lab.floor.setUrgency(call);
    carol.presses(0);
    bob.presses(0, claim);
    assertQueue(carol, bob);
    alice.receives();
  }

  @Test
  void theQueueGoesByTierAndFollowsTheCall() {
    alice.becomes(Urgency.EMERGENCY);
    lab.floor.setUrgency(Urgency.EMERGENCY);
    User peril = lab.invite(member("peril", Urgency.IMMINENT_PERIL));
    User emergency = lab.invite(member("emergency", Urgency.EMERGENCY));
    dave.presses(9, 0x0C00);
    carol.presses(15);
    peril.presses(2);
    bob.presses(1, 0x1400);
    emergency.presses(0);
    assertQueue(emergency, bob, peril, carol, dave);
    lab.floor.setUrgency(Urgency.IMMINENT_PERIL);
    assertQueue(emergency, peril, dave, carol, bob);
    alice.receives();

    alice.becomes(Urgency.NORMAL);
    alice.receives("REVOKE 4");
  }

  @Test
  void anEmergencyOvertakesAPreemptorAndShortensTheWait() {
    bob.presses(12, 0x8000);
    lab.pass(100);
    carol.becomes(Urgency.EMERGENCY);
    carol.presses(0);
    bob.receives("DENY 1");
    lab.pass(500);
    assertTalkers(carol);
    assertQueue();
  }

  @Test
  void oneWhoJoinsInAnEmergencyPreempts() {
    User erin = lab.join(member("erin", Urgency.EMERGENCY), FloorLab.JOINS_TALKING);
    assertThat(erin.outcome).isEqualTo(ImplicitOutcome.QUEUED);
    alice.releases();
    erin.receives("GRANTED");
  }

  @Test
  void aJoiningPreemptorThatIsDeniedAfterAllLearnsWhoTalks() {
    User erin = lab.join(member("erin", Urgency.EMERGENCY), FloorLab.JOINS_TALKING);
    erin.renegotiates(
        FloorLab.profile(erin.profile.user(), true, OptionalInt.empty(), true, false), true);
    erin.receives("DENY 5", "TAKEN alice");
  }

  @Test
  void anUpgradeAsksForTheFloor() {
    assertThat(alice.participant.requestImplicitly(true)).isEqualTo(ImplicitOutcome.GRANTED);
    alice.receives();
    assertThat(alice.participant.requestImplicitly(false)).isEqualTo(ImplicitOutcome.GRANTED);
    alice.receives("GRANTED");

    bob.becomes(Urgency.EMERGENCY);
    assertThat(bob.participant.requestImplicitly(true)).isEqualTo(ImplicitOutcome.QUEUED);
    lab.pass(500);
    bob.receives("GRANTED");
  }

  @Test
  void anEmergencyNeedNotWaitForT9() {
    alice.speaksFor(31);
    alice.releases();
    lab.disregardMessages();
    alice.presses(0);
    alice.becomes(Urgency.EMERGENCY);
    alice.presses(0);
    alice.receives("DENY 4", "GRANTED");
  }
}
