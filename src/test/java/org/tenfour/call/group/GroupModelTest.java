package org.tenfour.call.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.tenfour.call.Alert;
import org.tenfour.call.Indications;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.floor.FloorMode;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Random members do everything at once, in every kind of group. */
class GroupModelTest {
  private static final int MEMBERS = 5;
  private static final int DISPATCHER = 4;
  private static final Duration TNG2 = Duration.ofSeconds(90);
  private static final McpttInfo EMERGENCY = McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, true);
  private static final McpttInfo PERIL = McpttInfo.EMPTY.with(McpttParam.IMMINENT_PERIL_IND, true);
  private static final McpttInfo ALERT = McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true);

  private final Map<String, Integer> seen = new TreeMap<>();

  /** Gathered, because the controller would turn an assertion's error into a refusal. */
  private final List<String> faults = new ArrayList<>();

  private Simulation lab;
  private Random random;
  private int talkers;

  @Test
  void holdsItsRulesUnderAnyInterleaving() {
    for (int seed = 0; seed < 3000; seed++) {
      try {
        run(seed);
        assertThat(faults).isEmpty();
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    assertThat(seen)
        .containsOnlyKeys(
            "acknowledged",
            "cancelled by its owner",
            "cancelled by the dispatcher",
            "expired",
            "free floor",
            "refused",
            "several talkers",
            "upgraded")
        .allSatisfy((what, times) -> assertThat(times).as(what).isGreaterThan(50));
  }

  private void run(int seed) {
    random = new Random(seed);
    FloorMode mode = FloorMode.values()[seed % 4];
    talkers = mode == FloorMode.MULTI_TALKER ? 3 : mode == FloorMode.DUAL ? 2 : 1;
    boolean chat = random.nextInt(3) == 0;
    CallPolicy policy =
        new CallPolicy(
            1 + random.nextInt(4) / 3,
            0,
            Duration.ofSeconds(5),
            random.nextBoolean(),
            Optional.of(Duration.ofSeconds(200)),
            TNG2,
            random.nextInt(3) == 0,
            false,
            true,
            true,
            true,
            mode,
            talkers,
            false);
    lab =
        new Simulation(
            MEMBERS,
            3 + random.nextInt(4),
            random.nextInt(4) == 0,
            chat ? Group.Type.CHAT : Group.Type.PREARRANGED,
            policy,
            random.nextInt(4) == 0 ? Set.of(1) : Set.of());
    lab.permissions.put(
        user(DISPATCHER), new Permissions(Map.of(Permission.CANCEL_GROUP_EMERGENCY, true)));
    lab.permissions.put(user(0), new Permissions(Map.of(Permission.EMERGENCY_GROUP_CALL, false)));
    lab.onChange = this::checkAuthority;
    for (int event = 0; event < 200; event++) {
      act();
      long holding = holders().size();
      assertThat(holding).isLessThanOrEqualTo(talkers);
      count("several talkers", holding > 1);
      if (random.nextInt(12) == 0) {
        checkAtRest();
      }
    }
    checkThatTheFloorIsFree();
    lab.pass(TNG2.plusSeconds(210));
    lab.assertNothingLeft();
    assertThat(lab.state.urgency()).isEqualTo(Urgency.NORMAL);
  }

  private void act() {
    int member = random.nextInt(MEMBERS);
    switch (random.nextInt(36)) {
      case 0, 1 ->
          lab.call(
              member,
              random.nextBoolean(),
              McpttInfo.EMPTY.with(McpttParam.BROADCAST_IND, random.nextInt(8) == 0));
      case 2 -> callUrgently(member);
      case 3, 4, 5, 6 -> any(SimulatedParticipant::isRinging, SimulatedParticipant::accept);
      case 7 -> any(SimulatedParticipant::isRinging, one -> ((OfferedSeat) one.seat).willAccept());
      case 8 -> any(one -> one.seat != null, this::leave);
      case 9 ->
          lab.clock.advance(
              Duration.ofMillis(random.nextInt(random.nextInt(8) == 0 ? 40_000 : 2000)));
      case 10 -> {
        if (random.nextInt(4) == 0) {
          lab.deaffiliate(member);
        } else {
          lab.affiliate(member);
        }
      }
      case 11 -> any(SimulatedParticipant::isInTheCall, this::upgrade);
      case 12 ->
          any(
              SimulatedParticipant::isInTheCall,
              one -> cancel(one.party, info -> one.seat.renegotiate(null, info)));
      case 13 -> alertOrCancel(lab.parties.get(member));
      case 14, 15, 16, 17 ->
          send(
              FloorMessage.of(FloorMessageType.REQUEST, 7)
                  .with(FloorField.PRIORITY, random.nextInt(16)));
      case 18 -> send(FloorMessage.of(FloorMessageType.RELEASE, 7));
      case 19 -> holders().forEach(leg -> leg.participant.voice(leg.port));
      default -> lab.step(random);
    }
  }

  private void leave(SimulatedParticipant one) {
    if (one.isRinging()) {
      one.decline(new Refusal(486, "busy"));
    } else {
      one.leave();
    }
  }

  private McpttInfo anyDeclaration() {
    return List.of(EMERGENCY, EMERGENCY.with(McpttParam.ALERT_IND, true), PERIL)
        .get(random.nextInt(3));
  }

  private void callUrgently(int member) {
    McpttInfo info = anyDeclaration();
    lab.call(member, true, info).onAdmission = expectOnDisk(user(member), info);
  }

  private void upgrade(SimulatedParticipant one) {
    McpttInfo info = anyDeclaration();
    Runnable check = expectOnDisk(one.party.user(), info);
    one.seat
        .renegotiate(SimulatedParticipant.terms(true), Simulation.indicating(info))
        .thenRun(check)
        .thenRun(() -> count("upgraded", true));
  }

  private void alertOrCancel(Party party) {
    if (random.nextBoolean()) {
      lab.controller
          .notification(party, Simulation.indicating(ALERT))
          .thenRun(expectOnDisk(party.user(), ALERT));
    } else {
      cancel(party, info -> lab.controller.notification(party, info));
    }
  }

  private void cancel(Party party, Function<Indications, CompletionStage<?>> how) {
    McpttInfo info =
        McpttInfo.EMPTY.with(
            random.nextInt(4) == 0 ? McpttParam.IMMINENT_PERIL_IND : McpttParam.EMERGENCY_IND,
            false);
    if (random.nextBoolean()) {
      info =
          info.with(McpttParam.ALERT_IND, false)
              .with(McpttParam.ORIGINATED_BY, user(random.nextInt(MEMBERS)));
    }
    lab.cancelling = party.user();
    how.apply(Simulation.indicating(info))
        .whenComplete(
            (done, failure) ->
                count("refused", failure != null && Refusal.of(failure).status() == 403));
    lab.cancelling = null;
  }

  /** What must hold when a request that is made now has been acknowledged. */
  private Runnable expectOnDisk(McpttId user, McpttInfo info) {
    int from = Math.max(0, lab.stored.size() - 1);
    return () -> {
      List<PriorityState> since = lab.stored.subList(from, lab.stored.size());
      count("acknowledged", true);
      if (info.is(McpttParam.EMERGENCY_IND)
          && since.stream().noneMatch(state -> state.urgencyOf(user) == Urgency.EMERGENCY)) {
        faults.add("the emergency of " + user + " was acknowledged and not stored");
      }
      if (info.is(McpttParam.ALERT_IND)
          && since.stream().allMatch(state -> state.alertOf(user).isEmpty())) {
        faults.add("the alert of " + user + " was acknowledged and not stored");
      }
    };
  }

  private void checkAuthority(PriorityState before, PriorityState after) {
    boolean byDispatcher = user(DISPATCHER).equals(lab.cancelling);
    boolean expired = !lab.clock.now().isBefore(before.since().plus(TNG2));
    for (McpttId user : before.users()) {
      if (after.urgencyOf(user) == Urgency.NORMAL
          && after.urgency().compareTo(before.urgency()) <= 0) {
        boolean byOwner = user.equals(lab.cancelling);
        count(
            byOwner
                ? "cancelled by its owner"
                : byDispatcher ? "cancelled by the dispatcher" : "expired",
            true);
        if (!byOwner && !byDispatcher && !expired) {
          faults.add(lab.cancelling + " has ended the " + before.urgency() + " of " + user);
        }
      }
    }
    for (Alert alert : before.alerts()) {
      if (after.alertOf(alert.user()).isEmpty()
          && !byDispatcher
          && !alert.user().equals(lab.cancelling)) {
        faults.add(lab.cancelling + " has ended the alert of " + alert.user());
      }
    }
    if (after.urgencyOf(user(0)) == Urgency.EMERGENCY) {
      faults.add("a user without the permission is in an emergency");
    }
  }

  private void checkAtRest() {
    lab.settle();
    List<SimulatedParticipant> present =
        lab.participants.stream().filter(SimulatedParticipant::isInTheCall).toList();
    assertThat(present.stream().map(one -> one.party))
        .doesNotHaveDuplicates()
        .hasSizeLessThanOrEqualTo(lab.group.maxParticipants())
        .allMatch(party -> lab.affiliated.containsKey(party.user()));
    assertThat(present).allMatch(one -> one.urgency == lab.state.urgency());
    assertThat(lab.media.sessions).hasSizeLessThanOrEqualTo(1);
    assertThat(lab.stored.isEmpty() ? PriorityState.CALM : lab.stored.get(lab.stored.size() - 1))
        .isEqualTo(lab.state);
  }

  /** Whatever was lost, silence frees the floor, and whoever presses next gets it. */
  private void checkThatTheFloorIsFree() {
    lab.settle();
    lab.pass(Duration.ofSeconds(MEMBERS * 5));
    assertThat(holders()).isEmpty();
    List<SimulatedMedia.Leg> legs = joined();
    if (legs.size() > 1 && !lab.media.sessions.get(0).rules.broadcast()) {
      SimulatedMedia.Leg leg = legs.get(random.nextInt(legs.size()));
      leg.participant.received(FloorMessage.of(FloorMessageType.REQUEST, 7));
      assertThat(holders()).containsExactly(leg);
      count("free floor", true);
    }
  }

  /** One packet in five is lost. */
  private void send(FloorMessage message) {
    List<SimulatedMedia.Leg> legs = joined();
    if (!legs.isEmpty() && random.nextInt(5) > 0) {
      legs.get(random.nextInt(legs.size())).participant.received(message);
    }
  }

  private List<SimulatedMedia.Leg> joined() {
    return lab.media.legs().stream().filter(leg -> leg.participant != null).toList();
  }

  private List<SimulatedMedia.Leg> holders() {
    return joined().stream().filter(leg -> leg.participant.holdsFloor()).toList();
  }

  private void any(Predicate<SimulatedParticipant> such, Consumer<SimulatedParticipant> action) {
    List<SimulatedParticipant> all = lab.participants.stream().filter(such).toList();
    if (!all.isEmpty()) {
      action.accept(all.get(random.nextInt(all.size())));
    }
  }

  private McpttId user(int member) {
    return lab.parties.get(member).user();
  }

  private void count(String what, boolean happened) {
    if (happened) {
      seen.merge(what, 1, Integer::sum);
    }
  }
}
