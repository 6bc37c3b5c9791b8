package org.tenfour.call.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.ParticipantHome;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.SessionType;
import org.tenfour.call.priority.PriorityStore;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Credentials;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.directory.Permissions;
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
import org.tenfour.wire.xml.LocationConfiguration;
import org.tenfour.wire.xml.McpttInfo;

/** One group's controller, floor and disk on one thread, which takes turns at their queues. */
final class Simulation implements DirectoryView, Membership, ParticipantHome, PriorityStore {
  static final GroupId GROUP = new GroupId("sip:fire@mcptt.example");
  static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(60);

  record Told(McpttId user, Set<ClientId> clients, McpttInfo info) {}

  final ManualScheduler clock = new ManualScheduler();
  final List<Party> parties = new ArrayList<>();
  final List<SimulatedParticipant> participants = new ArrayList<>();
  final Map<McpttId, Set<ClientId>> affiliated = new HashMap<>();
  final Map<McpttId, Permissions> permissions = new HashMap<>();
  final Set<ClientId> outOfReach = new HashSet<>();
  final List<Told> told = new ArrayList<>();

  /** Every state that has reached the disk. */
  final List<PriorityState> stored = new ArrayList<>();

  final SimulatedMedia media;
  final Group group;
  final GroupController controller;
  PriorityState state = PriorityState.CALM;
  BiConsumer<PriorityState, PriorityState> onChange = (before, after) -> {};
  boolean diskFails;

  /** The user whose cancellation is being asked for or carried out, if any. */
  McpttId cancelling;

  private final Queue<Runnable> control = new ArrayDeque<>();
  private final Queue<Runnable> loop = new ArrayDeque<>();
  private final Queue<Runnable> disk = new ArrayDeque<>();

  Simulation(int size, int maxParticipants, boolean releaseWhenInitiatorLeaves) {
    this(
        size,
        maxParticipants,
        releaseWhenInitiatorLeaves,
        Group.Type.PREARRANGED,
        CallPolicy.DEFAULT,
        Set.of());
  }

  Simulation(
      int size,
      int maxParticipants,
      boolean releaseWhenInitiatorLeaves,
      Group.Type type,
      CallPolicy policy,
      Set<Integer> required) {
    Map<McpttId, Member> members = new LinkedHashMap<>();
    for (int i = 0; i < size; i++) {
      Party party =
          new Party(new McpttId("sip:user" + i + "@mcptt.example"), new ClientId("client" + i));
      parties.add(party);
      members.put(
          party.user(),
          new Member(party.user(), 15, required.contains(i), false, true, true, true, true));
      affiliated.put(party.user(), Set.of(party.client()));
    }
    group =
        new Group(
            "fire",
            GROUP,
            "Fire",
            type,
            members,
            maxParticipants,
            releaseWhenInitiatorLeaves,
            false,
            policy);
    media = new SimulatedMedia(FloorPolicy.of(new Settings(Map.of())), clock, loop::add);
    Surroundings around =
        new Surroundings(
            () -> this,
            this,
            user -> List.of(),
            user -> Optional.empty(),
            this,
            null,
            media,
            this,
            ANSWER_TIMEOUT,
            change -> {},
            (id, next) -> {
              onChange.accept(state, next);
              state = next;
            },
            change -> {});
    controller = new GroupController(GROUP, state, around, this::enqueue, clock);
  }

  private void enqueue(Runnable task) {
    McpttId cause = cancelling;
    control.add(
        () -> {
          cancelling = cause;
          task.run();
          cancelling = null;
        });
  }

  static Indications indicating(McpttInfo info) {
    return new Indications(info, null, Urgency.NORMAL);
  }

  SimulatedParticipant call(int member, boolean implicitRequest) {
    return call(member, implicitRequest, McpttInfo.EMPTY);
  }

  SimulatedParticipant call(int member, boolean implicitRequest, McpttInfo info) {
    SimulatedParticipant caller = add(parties.get(member));
    MediaTerms terms = SimulatedParticipant.terms(implicitRequest);
    SessionType type = SessionType.valueOf(group.type().name());
    caller.seat =
        controller.request(
            new CallRequest(
                type, GROUP, null, terms, true, false, indicating(info), CallRequest.Passage.PLAIN),
            terms,
            caller);
    return caller;
  }

  void affiliate(int member) {
    Party party = parties.get(member);
    affiliated.put(party.user(), Set.of(party.client()));
    controller.review(party.user(), false);
  }

  void deaffiliate(int member) {
    affiliated.remove(parties.get(member).user());
    controller.review(parties.get(member).user(), false);
  }

  List<SimulatedParticipant> ringing() {
    settle();
    return participants.stream().filter(SimulatedParticipant::isRinging).toList();
  }

  /** Runs one waiting task, of any owner. */
  void step(Random random) {
    Queue<Runnable> queue = List.of(control, control, loop, loop, disk).get(random.nextInt(5));
    Optional.ofNullable(queue.poll()).ifPresent(Runnable::run);
  }

  void settleButForTheDisk() {
    while (!control.isEmpty() || !loop.isEmpty()) {
      (control.isEmpty() ? loop : control).remove().run();
    }
  }

  void settle() {
    for (settleButForTheDisk(); !disk.isEmpty(); settleButForTheDisk()) {
      disk.remove().run();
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

  private SimulatedParticipant add(Party party) {
    SimulatedParticipant participant = new SimulatedParticipant(party);
    participants.add(participant);
    return participant;
  }

  private CompletionStage<Void> write(Runnable change) {
    return CompletableFuture.runAsync(
        () -> {
          if (diskFails) {
            throw new IllegalStateException("the disk is full");
          }
          change.run();
        },
        disk::add);
  }

  @Override
  public List<Invitee> reach(McpttId user, Set<ClientId> clients, GroupId unused) {
    return clients.stream().<Invitee>map(client -> add(new Party(user, client))).toList();
  }

  @Override
  public CompletionStage<Boolean> tell(McpttId user, Set<ClientId> clients, Notice notice) {
    told.add(new Told(user, clients, notice.info()));
    return CompletableFuture.completedFuture(clients.stream().noneMatch(outOfReach::contains));
  }

  @Override
  public Map<McpttId, Set<ClientId>> affiliatedTo(GroupId id) {
    return Map.copyOf(affiliated);
  }

  @Override
  public Set<ClientId> clientsOf(McpttId user, GroupId id) {
    return affiliated.getOrDefault(user, Set.of());
  }

  @Override
  public CompletionStage<Void> affiliateImplicitly(Party party, GroupId id) {
    return write(() -> affiliate(parties.indexOf(party)));
  }

  @Override
  public CompletionStage<Void> deaffiliate(Party party, GroupId id) {
    return write(() -> deaffiliate(parties.indexOf(party)));
  }

  @Override
  public Map<GroupId, PriorityState> load() {
    throw new UnsupportedOperationException();
  }

  @Override
  public CompletionStage<Void> save(GroupId id, PriorityState next) {
    return write(() -> stored.add(next));
  }

  @Override
  public Optional<Group> group(GroupId id) {
    return Optional.of(group);
  }

  @Override
  public Optional<User> user(McpttId id) {
    return Optional.ofNullable(permissions.get(id))
        .map(
            own ->
                new User(
                    "user",
                    id,
                    new PublicId(id.uri()),
                    "",
                    new Credentials(null, null),
                    9,
                    9,
                    own,
                    "",
                    List.of(),
                    0,
                    LocationConfiguration.OFF));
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
  public Optional<User> user(PublicId publicId) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Optional<User> userNamed(String name) {
    throw new UnsupportedOperationException();
  }
}
