package org.tenfour.call.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.tenfour.call.Indications;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** An emergency is in force at once, and acknowledged when it is on disk. */
class StoringTest {
  private static final McpttInfo EMERGENCY = McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, true);
  private static final Indications ALERT =
      Simulation.indicating(McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true));

  private final Simulation lab = new Simulation(2, 9, false);

  @Test
  void membersAreInvitedBeforeTheDiskAnswersAndTheCallerAfter() {
    SimulatedParticipant caller = lab.call(0, true, EMERGENCY);
    lab.settleButForTheDisk();
    lab.participants.get(1).accept();
    lab.settleButForTheDisk();
    assertThat(lab.participants.get(1).urgency).isEqualTo(Urgency.EMERGENCY);
    assertThat(caller.admission).isNull();
    lab.settle();
    assertThat(caller.admission.floor().granted()).isTrue();
  }

  @Test
  void anEmergencyCallGoesOnWithoutADisk() {
    lab.diskFails = true;
    SimulatedParticipant caller = lab.call(0, true, EMERGENCY);
    lab.ringing().get(0).accept();
    lab.settle();
    assertThat(caller.urgency).isEqualTo(Urgency.EMERGENCY);
  }

  @Test
  void anAlertThatCannotBeStoredIsDeliveredAndNotAcknowledged() {
    lab.diskFails = true;
    CompletionStage<Runnable> first = lab.controller.notification(lab.parties.get(0), ALERT);
    lab.settle();
    assertThat(first).isCompletedExceptionally();
    assertThat(lab.told)
        .extracting(Simulation.Told::user)
        .containsExactly(lab.parties.get(1).user());

    lab.diskFails = false;
    CompletionStage<Runnable> again = lab.controller.notification(lab.parties.get(0), ALERT);
    lab.settle();
    assertThat(again).isCompleted();
    assertThat(lab.stored).containsExactly(lab.state);
  }

  @Test
  void aCallerWhoLeavesWhileBeingAffiliatedStartsNothing() {
    lab.deaffiliate(0);
    SimulatedParticipant caller = lab.call(0, true, EMERGENCY);
    lab.settleButForTheDisk();
    caller.leave();
    lab.assertNothingLeft();
    assertThat(lab.state).isEqualTo(PriorityState.CALM);
  }
}
