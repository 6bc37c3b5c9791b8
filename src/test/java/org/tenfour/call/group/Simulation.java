package org.tenfour.call.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Party;
import org.tenfour.call.SessionType;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.directory.User;
import org.tenfour.floor.FloorPolicy;
import org.tenfour.floor.Urgency;
import org.tenfour.settings.Settings;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

/** One group's controller and floor on one thread, which takes turns at their two queues. */
final class Simulation implements DirectoryView {
  static final GroupId GROUP = new GroupId("sip:fire@mcptt.example");
  static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(60);

  final ManualScheduler clock = new ManualScheduler();
  final List<Party> parties = new ArrayList<>();
  final List<SimulatedParticipant> participants = new ArrayList<>();
  final Map<McpttId, Set<ClientId>> affiliated = new HashMap<>();
  final SimulatedMedia media;
  final GroupController controller;

  private final Queue<Runnable> control = new ArrayDeque<>();
  private final Queue<Runnable> loop = new ArrayDeque<>();
  private final Group group;

  Simulation(int size, int maxParticipants, boolean releaseWhenInitiatorLeaves) {
    Map<McpttId, Member> members = new LinkedHashMap<>();
    for (int i = 0; i < size; i++) {
      Party party =
          new Party(new McpttId("sip:user" + i + "@mcptt.example"), new ClientId("client" + i));
      parties.add(party);
      members.put(party.user(), new Member(party.user(), 15, false, false, true, true, true, true));
      affiliated.put(party.user(), Set.of(party.client()));
    }
    group =
        new Group(
            "fire",
            GROUP,
            "Fire",
            Group.Type.PREARRANGED,
            members,
            maxParticipants,
            releaseWhenInitiatorLeaves,
            false,
            CallPolicy.DEFAULT);
    media = new SimulatedMedia(FloorPolicy.of(new Settings(Map.of())), clock, loop::add);
    controller =
        new GroupController(
            GROUP,
            new Surroundings(
                () -> this,
                id -> Map.copyOf(affiliated),
                this::reach,
                media,
                ANSWER_TIMEOUT,
                change -> {}),
            control::add,
            clock);
  }

  private List<Invitee> reach(McpttId user, Set<ClientId> clients, GroupId unused) {
    return clients.stream().<Invitee>map(client -> add(new Party(user, client))).toList();
  }

  private SimulatedParticipant add(Party party) {
    SimulatedParticipant participant = new SimulatedParticipant(party);
    participants.add(participant);
    return participant;
  }

  SimulatedParticipant call(int member, boolean implicitRequest) {
    SimulatedParticipant caller = add(parties.get(member));
    MediaTerms terms = SimulatedParticipant.terms(implicitRequest);
    caller.seat =
        controller.request(
            new CallRequest(
                SessionType.PREARRANGED, GROUP, terms, true, Urgency.NORMAL, Urgency.NORMAL),
            terms,
            caller);
    return caller;
  }

  List<SimulatedParticipant> ringing() {
    settle();
    return participants.stream().filter(SimulatedParticipant::isRinging).toList();
  }

  /** Runs one waiting task, of either owner. */
  void step(Random random) {
    Optional.ofNullable((random.nextBoolean() ? control : loop).poll()).ifPresent(Runnable::run);
  }

  void settle() {
    while (!control.isEmpty() || !loop.isEmpty()) {
      (control.isEmpty() ? loop : control).remove().run();
    }
  }

  void pass(Duration time) {
    for (long second = 0; second < time.toSeconds(); second++) {
      settle();
      clock.advance(Duration.ofSeconds(1));
    }
    settle();
  }

  void assertNothingLeft() {
    settle();
    assertThat(participants).allMatch(SimulatedParticipant::hasEnded);
    assertThat(media.sessions).isEmpty();
    assertThat(clock.pending()).as("timers").isZero();
  }

  @Override
  public Optional<Group> group(GroupId id) {
    return Optional.of(group);
  }

  @Override
  public Optional<FunctionalAlias> alias(AliasId id) {
    return Optional.empty();
  }

  @Override
  public Optional<FunctionalAlias> aliasNamed(String name) {
    return Optional.empty();
  }

  @Override
  public Optional<Group> groupNamed(String name) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Optional<User> user(McpttId id) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Optional<User> user(PublicId publicId) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Optional<User> userNamed(String name) {
    throw new UnsupportedOperationException();
  }
}
