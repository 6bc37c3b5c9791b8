package org.tenfour.call.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tenfour.call.Party;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** What a group makes up for, takes back or keeps to itself when something goes wrong. */
class RecoveryTest {
  private static final McpttInfo EMERGENCY = McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, true);
  private static final McpttInfo ALERT = McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true);
  private static final McpttInfo NO_ALERT = McpttInfo.EMPTY.with(McpttParam.ALERT_IND, false);

  private final Simulation lab = new Simulation(2, 2, false);
  private final Party first = lab.parties.get(0);
  private final Party second = lab.parties.get(1);

  private static SimulatedParticipant answer(Simulation lab) {
    SimulatedParticipant member = lab.ringing().get(0);
    member.accept();
    lab.settle();
    return member;
  }

  private static void restart(Simulation lab, Party party) {
    lab.controller.restarted(party);
    lab.controller.registered(party.user());
    lab.settle();
  }

  private void notify(McpttInfo info) {
    lab.controller.notification(first, Simulation.indicating(info));
    lab.settle();
  }

  @Test
  void aCallOfTwoWaitsForTheOneWhoHasRestartedUntilItDeclines() {
    SimulatedParticipant caller = lab.call(0, true);
    SimulatedParticipant old = answer(lab);
    restart(lab, second);
    assertThat(old.hasEnded()).isTrue();
    assertThat(caller.isInTheCall()).isTrue();
    lab.ringing().get(0).decline(new Refusal(486, "busy"));
    lab.assertNothingLeft();
  }

  @Test
  void aLegThatIsYoungerThanTheRestartStays() {
    lab.controller.restarted(first);
    SimulatedParticipant caller = lab.call(0, true);
    answer(lab);
    lab.controller.registered(first.user());
    lab.settle();
    assertThat(caller.isInTheCall()).isTrue();
  }

  @Test
  void aCallThatEndsWithItsInitiatorEndsWithItsRestart() {
    Simulation strict = new Simulation(2, 2, true);
    strict.call(0, true);
    answer(strict);
    restart(strict, first);
    strict.assertNothingLeft();
  }

  @Test
  void anEmergencyCallGoesOnWhenItsAffiliationCannotBeStored() {
    lab.deaffiliate(0);
    lab.diskFails = true;
    SimulatedParticipant caller = lab.call(0, true, EMERGENCY);
    answer(lab);
    lab.controller.review(first.user(), false);
    lab.settle();
    assertThat(caller.isInTheCall()).isTrue();
  }

  @Test
  void anAlertGoesOnWhenItsAffiliationCannotBeStored() {
    lab.deaffiliate(0);
    lab.diskFails = true;
    notify(ALERT);
    assertThat(lab.told).extracting(Simulation.Told::user).containsExactly(second.user());
  }

  @Test
  void aLostCancellationIsSentUntilItArrives() {
    notify(ALERT);
    lab.outOfReach.add(second.client());
    notify(NO_ALERT);
    lab.pass(Duration.ofSeconds(15));
    lab.outOfReach.clear();
    lab.told.clear();
    lab.pass(Duration.ofSeconds(60));
    assertThat(lab.told).hasSize(1);
    assertThat(lab.told.get(0).info().isFalse(McpttParam.ALERT_IND)).isTrue();
    assertThat(lab.told.get(0).info().get(McpttParam.CALLING_USER_ID)).contains(first.user());
  }

  @Test
  void aLostCancellationNeverEndsALaterAlert() {
    notify(ALERT);
    lab.outOfReach.add(second.client());
    notify(NO_ALERT);
    lab.outOfReach.clear();
    notify(ALERT);
    lab.told.clear();
    lab.pass(Duration.ofSeconds(60));
    assertThat(lab.told).isEmpty();
  }

  @Test
  void aCallThatFailsTakesItsAffiliationBack() {
    lab.deaffiliate(0);
    lab.media.freeLegs = 0;
    SimulatedParticipant caller = lab.call(0, true, EMERGENCY);
    lab.settle();
    assertThat(caller.refusal.status()).isEqualTo(500);
    assertThat(lab.affiliated).containsOnlyKeys(second.user());
  }

  @Test
  void aCallerWhoTriesAgainAtOnceIsAffiliatedAgain() {
    lab.deaffiliate(0);
    lab.media.freeLegs = 0;
    SimulatedParticipant refused = lab.call(0, true, EMERGENCY);
    Random random = new Random(1);
    while (refused.refusal == null) {
      lab.step(random);
    }
    lab.media.freeLegs = 9;
    SimulatedParticipant caller = lab.call(0, true, EMERGENCY);
    answer(lab);
    assertThat(caller.isInTheCall()).isTrue();
    assertThat(lab.affiliated).containsKey(first.user());
  }

  @Test
  void aUserWhoseEmergencyStandsStaysAffiliated() {
    lab.deaffiliate(0);
    SimulatedParticipant caller = lab.call(0, true, EMERGENCY);
    lab.ringing().get(0).decline(new Refusal(480, "away"));
    lab.settle();
    assertThat(caller.refusal.status()).isEqualTo(480);
    assertThat(lab.affiliated).containsKey(first.user());
  }

  @Test
  void aChatInvitationSaysThatTheEmergencyHasReplacedAPeril() {
    Simulation chat = new Simulation(2, 9, false, Group.Type.CHAT, CallPolicy.DEFAULT, Set.of());
    SimulatedParticipant caller =
        chat.call(0, true, McpttInfo.EMPTY.with(McpttParam.IMMINENT_PERIL_IND, true));
    chat.ringing().get(0).decline(new Refusal(486, "busy"));
    caller.seat.renegotiate(null, Simulation.indicating(EMERGENCY));
    McpttInfo invited = chat.ringing().get(0).invitation.notice().info();
    assertThat(invited.is(McpttParam.EMERGENCY_IND)).isTrue();
    assertThat(invited.isFalse(McpttParam.IMMINENT_PERIL_IND)).isTrue();
  }
}
