package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.bits;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.floor.FloorField;

/** Bob overrides Alice. */
class DualFloorTest extends FloorScenario {
  private static final int DUAL = 0x8600;

  DualFloorTest() {
    super(new FloorRules(FloorMode.DUAL, 2, false, false));
  }

  @BeforeEach
  void override() {
    bob.presses(12);
    assertThat(bits(bob.receivesOne("GRANTED"))).isEqualTo(DUAL);
    assertThat(bits(alice.receivesOne("TAKEN bob"))).isEqualTo(DUAL);
    assertThat(bits(carol.receivesOne("TAKEN bob"))).isEqualTo(DUAL);
    dave.receives("TAKEN bob");
  }

  @Test
  void bothAreHeardAndTheEndOfTheOverrideLeavesTheFirstTalking() {
    assertThat(alice.speaks()).isEqualTo(VoiceVerdict.FORWARD);
    assertThat(bob.speaks()).isEqualTo(VoiceVerdict.FORWARD);
    lab.disregardMessages();
    bob.releases();
    assertThat(bits(alice.receivesOne("IDLE"))).isEqualTo(DUAL);
    assertThat(carol.receives("IDLE", "TAKEN alice"))
        .map(FloorLab::bits)
        .containsExactly(DUAL, 0x8400);
    assertTalkers(alice);
  }

  @Test
  void theQueueWaitsForBoth() {
    carol.presses(5);
    alice.releases();
    assertTalkers(bob);
    bob.releases();
    carol.receives("QUEUE_POSITION_INFO 1", "TAKEN bob", "GRANTED");
  }

  @Test
  void aLateEntrantHearsOfBoth() {
    assertThat(
            lab.join(FloorLab.member("erin"), FloorEntry.INVITED)
                .receives("TAKEN alice", "TAKEN bob"))
        .map(FloorLab::bits)
        .containsExactly(0x8400, DUAL);
  }

  @Test
  void anEmergencyTakesThePlaceOfTheLowerTalker() {
    carol.becomes(Urgency.EMERGENCY);
    carol.presses(0);
    alice.receives("REVOKE 4");
    lab.pass(500);
    assertTalkers(bob, carol);
  }

  @Test
  void t11EndsASilentOverride() {
    lab.pass(1999);
    assertTalkers(alice, bob);
    lab.pass(1);
    assertTalkers(alice);
  }

  @Test
  void t12EndsALongOverride() {
    for (int second = 0; second < 5; second++) {
      bob.receives();
      alice.speaks();
      bob.speaksFor(1);
    }
    assertThat(bits(bob.receivesOne("REVOKE 2"))).isEqualTo(DUAL);
  }

  @Test
  void listenersLearnTheSsrcOfTheOverridersVoiceOnce() {
    bob.speaks();
    bob.participant.voice(7);
    assertThat(carol.receivesOne("TAKEN bob").get(FloorField.SSRC)).contains(bob.ssrc + 1000);
  }
}
