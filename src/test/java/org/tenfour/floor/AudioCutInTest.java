package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AudioCutInTest extends FloorScenario {
  AudioCutInTest() {
    super(new FloorRules(FloorMode.AUDIO_CUT_IN, 1, false, false));
  }

  @Test
  void everyRequestWinsAtOnceAndNoQueueIsOffered() {
    bob.presses(15);
    carol.presses(0);
    alice.receives("REVOKE 4", "TAKEN bob", "TAKEN carol");
    assertThat(bob.receives("GRANTED", "REVOKE 4", "TAKEN carol"))
        .allMatch(message -> FloorLab.bits(message) == 0x8000);
    assertThat(bob.speaks()).isEqualTo(VoiceVerdict.DISCARD);
    assertThat(carol.speaks()).isEqualTo(VoiceVerdict.FORWARD);
    assertTalkers(carol);
  }

  @Test
  void onlyAnotherEmergencyCutsInOnOne() {
    alice.becomes(Urgency.EMERGENCY);
    bob.presses(15, 0x1400);
    bob.receives("DENY 1");
    assertTalkers(alice);
    bob.becomes(Urgency.EMERGENCY);
    bob.presses(0);
    assertTalkers(bob);
  }
}
