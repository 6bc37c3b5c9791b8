package org.tenfour.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.PriorityStates.AlertState;
import org.tenfour.radio.PriorityStates.CallState;
import org.tenfour.radio.PrivateStates.Priority;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

class PrivateStatesTest {
  private final PrivateStates states = new PrivateStates();

  private void assertStates(
      boolean emergency, CallState call, Priority priority, AlertState alert) {
    assertThat(List.<Object>of(states.emergencyState, states.call, states.priority, states.alert))
        .containsExactly(emergency, call, priority, alert);
  }

  private void inEmergency(boolean alert) {
    states.declare(alert);
    states.granted(false);
  }

  @Test
  void anEmergencyIsRequestedAndThenGranted() {
    assertThat(states.resourcePriority()).isEqualTo(Urgency.NORMAL);
    McpttInfo info = states.declare(true);
    assertThat(info.is(McpttParam.EMERGENCY_IND) && info.is(McpttParam.ALERT_IND)).isTrue();
    assertStates(true, CallState.REQUESTED, Priority.CONFIRM_PENDING, AlertState.CONFIRM_PENDING);
    assertThat(states.resourcePriority()).isEqualTo(Urgency.EMERGENCY);
    states.granted(false);
    assertStates(true, CallState.GRANTED, Priority.IN_PROGRESS, AlertState.INITIATED);
  }

  @Test
  void anAlertThatIsNotGrantedWaitsForTheInfo() {
    states.declare(true);
    states.granted(true);
    assertThat(states.alert).isEqualTo(AlertState.CONFIRM_PENDING);
    states.alertStands(false);
    assertStates(true, CallState.GRANTED, Priority.IN_PROGRESS, AlertState.NO_ALERT);
  }

  @Test
  void onlyAForbiddenEmergencyEndsTheEmergencyState() {
    states.declare(true);
    states.refused(false);
    assertStates(true, CallState.CAPABLE, Priority.NO_EMERGENCY, AlertState.NO_ALERT);
    assertThat(states.declare(false).isFalse(McpttParam.ALERT_IND)).isTrue();
    states.refused(true);
    assertThat(states.emergencyState).isFalse();
  }

  @Test
  void cancellingTheCallAloneLeavesTheAlertAndTheEmergencyState() {
    inEmergency(true);
    assertThat(states.cancel(false).get(McpttParam.ALERT_IND)).isEmpty();
    assertThat(states.resourcePriority()).isEqualTo(Urgency.NORMAL);
    states.cancelled(true, false);
    assertStates(true, CallState.CAPABLE, Priority.NO_EMERGENCY, AlertState.INITIATED);
  }

  @Test
  void aRefusedCancellationChangesNothingAndAnAcceptedOneEndsAll() {
    inEmergency(true);
    assertThat(states.cancel(true).isFalse(McpttParam.ALERT_IND)).isTrue();
    assertStates(false, CallState.GRANTED, Priority.CANCEL_PENDING, AlertState.CANCEL_PENDING);
    states.cancelled(false, false);
    assertStates(true, CallState.GRANTED, Priority.IN_PROGRESS, AlertState.INITIATED);
    states.cancel(true);
    states.cancelled(true, false);
    assertStates(false, CallState.CAPABLE, Priority.NO_EMERGENCY, AlertState.NO_ALERT);
  }

  @Test
  void theOtherPartyEndsAnEmergencyButHangingUpDoesNot() {
    inEmergency(false);
    states.callEnded();
    assertStates(true, CallState.CAPABLE, Priority.NO_EMERGENCY, AlertState.NO_ALERT);
    inEmergency(false);
    states.told(Urgency.NORMAL);
    assertStates(false, CallState.CAPABLE, Priority.NO_EMERGENCY, AlertState.NO_ALERT);
    states.told(Urgency.EMERGENCY);
    assertStates(false, CallState.CAPABLE, Priority.IN_PROGRESS, AlertState.NO_ALERT);
    assertThat(states.resourcePriority()).isEqualTo(Urgency.EMERGENCY);
  }
}
