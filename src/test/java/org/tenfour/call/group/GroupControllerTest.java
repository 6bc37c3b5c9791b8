package org.tenfour.call.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.tenfour.call.Party;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

class GroupControllerTest {
  private static final McpttInfo ALERT = McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true);

  @Test
  void anAlertInAnInviteThatTimedOutFollowsByMessage() {
    Simulation lab = new Simulation(3, 9, false);
    lab.call(0, true, ALERT.with(McpttParam.EMERGENCY_IND, true));
    lab.ringing().get(0).decline(new Refusal(486, "busy"));
    lab.ringing().get(0).decline(new Refusal(408, "no response"));
    lab.pass(Duration.ofSeconds(30));
    assertThat(lab.told)
        .extracting(Simulation.Told::user)
        .containsExactly(lab.parties.get(2).user());
    assertThat(lab.told.get(0).info().is(McpttParam.ALERT_IND)).isTrue();
  }

  @Test
  void onlyTheClientThatIsOutOfReachKeepsBeingAlerted() {
    Simulation lab = new Simulation(2, 9, false);
    Party member = lab.parties.get(1);
    ClientId dead = new ClientId("dead");
    lab.affiliated.put(member.user(), Set.of(member.client(), dead));
    lab.outOfReach.add(dead);
    lab.controller.notification(lab.parties.get(0), Simulation.indicating(ALERT));
    lab.pass(Duration.ofSeconds(15));
    lab.told.clear();
    lab.pass(Duration.ofSeconds(30));
    assertThat(lab.told).extracting(Simulation.Told::clients).containsOnly(Set.of(dead));
  }

  @Test
  void anOrdinaryCallInALastingPerilHasTheIndication() {
    Simulation lab = new Simulation(2, 9, false);
    lab.call(0, true, McpttInfo.EMPTY.with(McpttParam.IMMINENT_PERIL_IND, true)).leave();
    lab.settle();
    lab.call(1, true);
    McpttInfo invited = lab.ringing().get(0).invitation.notice().info();
    assertThat(invited.is(McpttParam.IMMINENT_PERIL_IND)).isTrue();
  }

  @Test
  void invitesTheNextMemberWhenOneOfAFullCallDeclines() {
    Simulation lab = new Simulation(4, 2, false);
    SimulatedParticipant caller = lab.call(0, true);
    lab.ringing().get(0).decline(new Refusal(486, "busy"));
    assertThat(lab.ringing()).extracting(one -> one.party).containsExactly(lab.parties.get(2));
    lab.ringing().get(0).accept();
    lab.settle();
    assertThat(caller.admission.warnings()).containsExactly(Warning.TOO_MANY_PARTICIPANTS);
    caller.leave();
    lab.assertNothingLeft();
  }

  @Test
  void neitherWarnsOfNorInvitesAnInitiatorWhoIsLastInTheGroup() {
    Simulation lab = new Simulation(3, 3, false);
    SimulatedParticipant caller = lab.call(2, true);
    lab.ringing().forEach(SimulatedParticipant::accept);
    lab.settle();
    assertThat(caller.admission.warnings()).isEmpty();
    caller.leave();
    assertThat(lab.ringing()).isEmpty();
  }

  @Test
  void refusesWithRetryAfterWhenPortsRunOut() {
    for (int free = 0; free < 2; free++) {
      Simulation lab = new Simulation(2, 10, false);
      lab.media.freeLegs = free;
      SimulatedParticipant caller = lab.call(0, true);
      lab.assertNothingLeft();
      assertThat(caller.refusal.status()).isEqualTo(500);
      assertThat(caller.refusal.headers()).containsKey("Retry-After");
    }
  }

  @Test
  void aClientThatRestartedTakesOverItsOwnSeat() {
    Simulation lab = new Simulation(2, 2, false);
    SimulatedParticipant before = lab.call(0, false);
    SimulatedParticipant listener = lab.ringing().get(0);
    listener.accept();
    lab.settle();
    SimulatedParticipant after = lab.call(0, true);
    lab.settle();
    assertThat(before.hasEnded()).isTrue();
    assertThat(listener.isInTheCall()).isTrue();
    assertThat(after.admission.session()).isEqualTo(before.admission.session());
    assertThat(after.admission.floor().granted()).isTrue();
  }

  @Test
  void aSecondCallerKeepsTheCallThatTheFirstGivesUp() {
    Simulation lab =
        new Simulation(3, 9, false, Group.Type.PREARRANGED, CallPolicy.DEFAULT, Set.of(2));
    SimulatedParticipant first = lab.call(0, true);
    SimulatedParticipant second = lab.call(1, true);
    first.leave();
    lab.ringing().get(0).accept();
    lab.settle();
    assertThat(second.admission.floor().granted()).isTrue();
  }

  @Test
  void holdsItsRulesUnderAnyInterleaving() {
    int established = 0;
    for (int seed = 0; seed < 1000; seed++) {
      Random random = new Random(seed);
      int limit = 2 + random.nextInt(5);
      Simulation lab = new Simulation(5, limit, random.nextBoolean());
      for (int event = 0; event < 150; event++) {
        act(lab, random);
        if (random.nextInt(10) == 0) {
          lab.settle();
          List<Party> present =
              lab.participants.stream()
                  .filter(SimulatedParticipant::isInTheCall)
                  .map(one -> one.party)
                  .toList();
          assertThat(present)
              .as("seed %d", seed)
              .doesNotHaveDuplicates()
              .hasSizeLessThanOrEqualTo(limit);
          assertThat(present.size()).as("seed %d", seed).isNotEqualTo(1);
          assertThat(present)
              .as("seed %d", seed)
              .allMatch(party -> lab.affiliated.containsKey(party.user()));
          assertThat(lab.media.sessions).as("seed %d", seed).hasSizeLessThanOrEqualTo(1);
          established += present.isEmpty() ? 0 : 1;
        }
      }
      lab.pass(Duration.ofMinutes(5));
      lab.assertNothingLeft();
    }
    assertThat(established).isGreaterThan(1000);
  }

  private static void act(Simulation lab, Random random) {
    int member = random.nextInt(lab.parties.size());

    switch (random.nextInt(16)) {
      case 0 -> lab.call(member, random.nextBoolean());
      case 1, 2, 3 ->
          any(lab, random, SimulatedParticipant::isRinging).forEach(SimulatedParticipant::accept);
      case 4 ->
          any(lab, random, SimulatedParticipant::isRinging)
              .forEach(one -> one.decline(new Refusal(486, "busy")));
      case 5 -> any(lab, random, one -> one.seat != null).forEach(SimulatedParticipant::leave);
      case 6 -> lab.clock.advance(Duration.ofSeconds(random.nextInt(20)));
      case 7 -> {
        if (random.nextInt(4) == 0) {
          lab.deaffiliate(member);
        } else {
          lab.affiliate(member);
        }
      }
      default -> lab.step(random);
    }
  }

  private static List<SimulatedParticipant> any(
      Simulation lab, Random random, Predicate<SimulatedParticipant> such) {
    List<SimulatedParticipant> all = lab.participants.stream().filter(such).toList();
    return all.isEmpty() ? all : List.of(all.get(random.nextInt(all.size())));
  }
}
