package org.tenfour.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.Urgency.EMERGENCY;
import static org.tenfour.floor.Urgency.IMMINENT_PERIL;
import static org.tenfour.floor.Urgency.NORMAL;
import static org.tenfour.wire.xml.McpttParam.ALERT_IND;
import static org.tenfour.wire.xml.McpttParam.EMERGENCY_IND;
import static org.tenfour.wire.xml.McpttParam.IMMINENT_PERIL_IND;
import static org.tenfour.wire.xml.McpttParam.ORIGINATED_BY;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/** The transitions of TS 29.379 6.4.1. */
class PriorityStatesTest {
  private static final McpttId RADIO = new McpttId("sip:engine@mcptt.example");
  private static final McpttId OTHER = new McpttId("sip:alice@mcptt.example");
  private static final McpttInfo NONE = McpttInfo.EMPTY;
  private static final String CALM = "clear MEGC1 MIGC1 MEA1";

  private final PriorityStates states = new PriorityStates();

  private String state() {
    PriorityStates.Own own = states.of(RADIO);
    return "%s MEGC%d MIGC%d MEA%d"
        .formatted(
            own.emergencyState ? "set" : "clear",
            own.emergencyCall.ordinal() + 1,
            own.perilCall.ordinal() + 1,
            own.alert.ordinal() + 1);
  }

  private void emergency(boolean alert) {
    states.declare(RADIO, EMERGENCY, alert);
    states.groupIs(EMERGENCY);
    states.granted(RADIO, EMERGENCY, false);
  }

  private void peril() {
    states.declare(RADIO, IMMINENT_PERIL, false);
    states.groupIs(IMMINENT_PERIL);
    states.granted(RADIO, IMMINENT_PERIL, false);
  }

  @Test
  void anEmergencyWithAnAlertIsRequestedAndGranted() {
    McpttInfo sent = states.declare(RADIO, EMERGENCY, true);
    assertThat(sent).isEqualTo(NONE.with(EMERGENCY_IND, true).with(ALERT_IND, true));
    assertThat(states.resourcePriority(sent)).isEqualTo(EMERGENCY);
    assertThat(state()).isEqualTo("set MEGC2 MIGC1 MEA2");
    states.granted(RADIO, EMERGENCY, false);
    assertThat(state()).isEqualTo("set MEGC3 MIGC1 MEA3");
    assertThat(states.declare(RADIO, EMERGENCY, true))
        .as("the alert is not repeated")
        .isEqualTo(NONE.with(EMERGENCY_IND, true));
    assertThat(states.hasDeclared(OTHER, EMERGENCY)).isFalse();
  }

  @Test
  void anEmergencyWithoutAnAlertSaysSoAndReplacesAPeril() {
    peril();
    assertThat(state()).isEqualTo("clear MEGC1 MIGC3 MEA1");
    assertThat(states.resourcePriority(NONE)).isEqualTo(IMMINENT_PERIL);
    assertThat(states.declare(RADIO, EMERGENCY, false).isFalse(ALERT_IND)).isTrue();
    states.granted(RADIO, EMERGENCY, false);
    assertThat(state()).isEqualTo("set MEGC3 MIGC1 MEA1");
  }

  @Test
  void afterWarning149TheInfoDecidesTheAlert() {
    states.declare(RADIO, EMERGENCY, true);
    states.granted(RADIO, EMERGENCY, true);
    assertThat(state()).isEqualTo("set MEGC3 MIGC1 MEA2");
    assertThat(states.informed(RADIO, NONE.with(ALERT_IND, false))).contains(RADIO);
    assertThat(state()).isEqualTo("set MEGC3 MIGC1 MEA1");

    states.declare(RADIO, EMERGENCY, true);
    states.granted(RADIO, EMERGENCY, true);
    states.informed(RADIO, NONE.with(ALERT_IND, true));
    assertThat(state()).isEqualTo("set MEGC3 MIGC1 MEA3");
  }

  @Test
  void aPerilGivesWayToAnEmergencyThatTheInfoTellsOf() {
    assertThat(states.declare(RADIO, IMMINENT_PERIL, false))
        .isEqualTo(NONE.with(IMMINENT_PERIL_IND, true));
    states.granted(RADIO, IMMINENT_PERIL, true);
    assertThat(state()).isEqualTo("clear MEGC1 MIGC2 MEA1");
    states.informed(RADIO, NONE.with(IMMINENT_PERIL_IND, false).with(EMERGENCY_IND, true));
    states.groupIs(EMERGENCY);
    assertThat(state()).isEqualTo(CALM);
    assertThat(states.hasDeclared(RADIO, IMMINENT_PERIL)).as("it is not asked for again").isTrue();
  }

  @Test
  void aForbiddenRequestLeavesNothing() {
    states.refused(RADIO, states.declare(RADIO, EMERGENCY, true), true);
    assertThat(state()).isEqualTo(CALM);
    states.refused(RADIO, states.declare(RADIO, IMMINENT_PERIL, false), false);
    assertThat(state()).isEqualTo(CALM);
    assertThat(states.resourcePriority(NONE)).isEqualTo(NORMAL);
  }

  @Test
  void anEmergencyThatFailedHoldsTheUserUntilItIsCancelledEvenInVain() {
    states.refused(RADIO, states.declare(RADIO, EMERGENCY, true), false);
    assertThat(state()).isEqualTo("set MEGC1 MIGC1 MEA1");
    states.cancelled(RADIO, states.cancel(RADIO, true, false, Optional.empty()), false);
    assertThat(state()).isEqualTo(CALM);
  }

  @Test
  void anEmergencyAndItsAlertAreCancelledTogetherAtNormalPriority() {
    emergency(true);
    assertThat(states.resourcePriority(NONE)).isEqualTo(EMERGENCY);
    McpttInfo sent = states.cancel(RADIO, true, true, Optional.empty());
    assertThat(sent).isEqualTo(NONE.with(EMERGENCY_IND, false).with(ALERT_IND, false));
    assertThat(states.resourcePriority(sent)).isEqualTo(NORMAL);
    assertThat(state()).isEqualTo("clear MEGC3 MIGC1 MEA4");
    states.cancelled(RADIO, sent, false);
    assertThat(state()).isEqualTo("set MEGC3 MIGC1 MEA3");
    states.cancelled(RADIO, states.cancel(RADIO, true, true, Optional.empty()), true);
    assertThat(state()).isEqualTo(CALM);
  }

  @Test
  void anAlertThatStandsKeepsTheEmergencyState() {
    emergency(true);
    states.cancelled(RADIO, states.cancel(RADIO, true, false, Optional.empty()), true);
    assertThat(state()).isEqualTo("set MEGC1 MIGC1 MEA3");
    states.cancelled(RADIO, states.cancel(RADIO, false, true, Optional.empty()), true);
    assertThat(state()).isEqualTo(CALM);
    states.informed(RADIO, NONE.with(ALERT_IND, true));
    assertThat(state()).as("the receipt says that it stands").isEqualTo("set MEGC1 MIGC1 MEA3");
  }

  @Test
  void cancellingAnothersAlertLeavesOnesOwn() {
    states.informed(RADIO, states.alert(RADIO));
    McpttInfo sent = states.cancel(RADIO, true, true, Optional.of(OTHER));
    assertThat(sent.get(ORIGINATED_BY)).contains(OTHER);
    states.cancelled(RADIO, sent, true);
    assertThat(states.informed(RADIO, NONE.with(ALERT_IND, false))).contains(OTHER);
    assertThat(state()).isEqualTo("set MEGC1 MIGC1 MEA3");
  }

  @Test
  void aPerilIsCancelledByItsOwnIndication() {
    peril();
    McpttInfo sent = states.cancel(RADIO, true, false, Optional.empty());
    assertThat(sent).isEqualTo(NONE.with(IMMINENT_PERIL_IND, false));
    states.cancelled(RADIO, sent, false);
    assertThat(state()).isEqualTo("clear MEGC1 MIGC3 MEA1");
    states.cancelled(RADIO, sent, true);
    assertThat(state()).isEqualTo(CALM);
  }

  @Test
  void whatOthersEndIsEndedForTheUser() {
    peril();
    assertThat(states.groupIs(IMMINENT_PERIL)).isFalse();
    assertThat(states.groupIs(EMERGENCY)).isTrue();
    assertThat(state()).isEqualTo(CALM);
    emergency(false);
    states.groupIs(NORMAL);
    assertThat(state()).isEqualTo(CALM);
  }
}
