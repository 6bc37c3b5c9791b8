package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.bits;

import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;

class BroadcastFloorTest extends FloorScenario {
  BroadcastFloorTest() {
    super(new FloorRules(FloorMode.NORMAL, 1, true, false));
  }

  @Test
  void listenersAreToldNotToAsk() {
    User erin = lab.join(FloorLab.member("erin"), FloorLab.JOINS_TALKING);
    assertThat(erin.outcome).isEqualTo(ImplicitOutcome.NONE);
    FloorMessage taken = erin.receives("DENY 5", "TAKEN alice").get(1);
    assertThat(bits(taken)).isEqualTo(0x4400);
    assertThat(taken.get(FloorField.PERMISSION_TO_REQUEST)).contains(false);
  }

  @Test
  void onlyTheInitiatorTalksWhateverIsClaimed() {
    lab.floor.setUrgency(Urgency.EMERGENCY);

    bob.presses(15, 0x1400);
    alice.releases();
    bob.presses(15);
    assertThat(bob.receives("DENY 5", "IDLE", "DENY 5")).allMatch(one -> bits(one) == 0x5400);
    assertThat(bob.speaks()).isEqualTo(VoiceVerdict.DISCARD);
    alice.presses(0);
    alice.receives("IDLE", "GRANTED");
  }

  @Test
  void aListenerInAnEmergencyOfTheirOwnPreemptsTheInitiator() {
    lab.floor.setUrgency(Urgency.EMERGENCY);
    bob.becomes(Urgency.EMERGENCY);
    bob.presses(0);
    alice.receives("REVOKE 4");
    alice.releases();
    bob.receives("GRANTED");
  }
}
