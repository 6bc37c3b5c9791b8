package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.tenfour.settings.Settings;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/** One floor, its clock, and users who note all that they are told. */
public final class FloorLab {
  public static final FloorEntry STARTS = new FloorEntry(FloorEntry.Kind.INITIATES, false, false);
  public static final FloorEntry STARTS_TALKING =
      new FloorEntry(FloorEntry.Kind.INITIATES, true, true);
  static final FloorEntry JOINS_TALKING = new FloorEntry(FloorEntry.Kind.JOINS, true, false);

  final ManualScheduler clock;
  final List<User> users = new ArrayList<>();
  final Floor floor;
  FloorStatus status = FloorStatus.IDLE;
  int inactivities;

  FloorLab(Map<String, String> settings) {
    this(settings, FloorRules.NORMAL);
  }

  FloorLab(Map<String, String> settings, FloorRules rules) {
    this(settings, rules, new ManualScheduler());
  }

  FloorLab(Map<String, String> settings, FloorRules rules, ManualScheduler clock) {
    this.clock = clock;
    FloorPolicy policy = FloorPolicy.of(new Settings(settings));
    floor = new Floor(policy, rules, clock, 1, changed -> status = changed, () -> inactivities++);
  }

  /** May queue, and may ask for any priority up to 15. */
  public static FloorProfile member(String name) {
    return profile(id(name), true, OptionalInt.of(15), false, false);
  }

  static FloorProfile profile(
      McpttId user,
      boolean queueing,
      OptionalInt priority,
      boolean receiveOnly,
      boolean anonymous) {
    return new FloorProfile(
        user, queueing, priority, receiveOnly, anonymous, Urgency.NORMAL, false, List.of(), false);
  }

  /** A {@link #member} in this state of their own. */
  public static FloorProfile member(String name, Urgency urgency) {
    return new FloorProfile(
        id(name), true, OptionalInt.of(15), false, false, urgency, false, List.of(), false);
  }

  /** A {@link #member} who may talk beside others. */
  public static FloorProfile multiTalker(String name) {
    return new FloorProfile(
        id(name), true, OptionalInt.of(15), false, false, Urgency.NORMAL, true, List.of(), false);
  }

  /** A {@link #multiTalker} with two active functional aliases. */
  public static FloorProfile chiefAndMedic(String name, boolean anonymous, boolean sharesLocation) {
    List<AliasId> aliases = List.of(new AliasId("sip:chief@x.org"), new AliasId("sip:medic@x.org"));
    return new FloorProfile(
        id(name),
        true,
        OptionalInt.of(15),
        false,
        anonymous,
        Urgency.NORMAL,
        true,
        aliases,
        sharesLocation);
  }

  static int bits(FloorMessage message) {
    return message.get(FloorField.INDICATOR).orElseThrow().bits();
  }

  static McpttId id(String name) {
    return new McpttId("sip:" + name + "@x.org");
  }

  /** A message in a few words, such as "TAKEN alice" or "DENY 1". */
  public static String brief(FloorMessage message) {
    return message.type()
        + message.get(FloorField.GRANTED_PARTY).map(uri -> " " + uri.split("[:@]")[1]).orElse("")
        + message.get(FloorField.REJECT_CAUSE).map(cause -> " " + cause.code()).orElse("")
        + message.get(FloorField.QUEUE_INFO).map(info -> " " + info.position()).orElse("");
  }

  User join(FloorProfile profile, FloorEntry entry) {
    return join(profile, entry, true);
  }

  User join(FloorProfile profile, FloorEntry entry, boolean hasChannel) {
    User user = new User(profile, hasChannel);
    users.add(user);
    user.outcome = user.participant.join(entry);
    return user;
  }

  /** Joins, and disregards being told how the floor stands. */
  User invite(FloorProfile profile) {
    User user = join(profile, FloorEntry.INVITED);
    user.inbox.clear();
    return user;
  }

  void pass(long millis) {
    clock.advance(Duration.ofMillis(millis));
  }

  void disregardMessages() {
    users.forEach(user -> user.inbox.clear());
  }

  void assertNothingElseWasSent() {
    users.forEach(User::receives);
  }

  final class User implements FloorChannel {
    final List<FloorMessage> inbox = new ArrayList<>();
    final FloorParticipant participant;
    int ssrc = 100 + users.size();
    FloorProfile profile;
    boolean hasChannel;
    ImplicitOutcome outcome;

    User(FloorProfile profile, boolean hasChannel) {
      this.profile = profile;
      this.hasChannel = hasChannel;
      participant = floor.participant(profile, this);
    }

    @Override
    public boolean exists() {
      return hasChannel;
    }

    @Override
    public void send(FloorMessage message) {
      inbox.add(message);
    }

    void renegotiates(FloorProfile negotiated, boolean withChannel) {
      profile = negotiated;
      hasChannel = withChannel;
      participant.update(negotiated);
    }

    FloorMessage message(FloorMessageType type) {
      return FloorMessage.of(type, ssrc);
    }

    FloorMessage request(int priority) {
      return message(FloorMessageType.REQUEST).with(FloorField.PRIORITY, priority);
    }

    void sends(FloorMessage message) {
      participant.received(message);
    }

    void presses(int priority) {
      sends(request(priority));
    }

    void presses(int priority, int bits) {
      sends(request(priority).with(FloorField.INDICATOR, new FloorIndicator(bits)));
    }

    void becomes(Urgency urgency) {
      renegotiates(
          new FloorProfile(
              profile.user(),
              profile.queueing(),
              profile.maxPriority(),
              profile.receiveOnly(),
              profile.anonymous(),
              urgency,
              profile.multiTalker(),
              profile.aliases(),
              profile.sharesLocation()),
          hasChannel);
    }

    void releases() {
      sends(message(FloorMessageType.RELEASE));
    }

    void releasesWithAck() {
      sends(message(FloorMessageType.RELEASE).withAckRequired());
    }

    void asksPosition() {
      sends(message(FloorMessageType.QUEUE_POSITION_REQUEST));
    }

    VoiceVerdict speaks() {
      return participant.voice(ssrc + 1000);
    }

    void speaksFor(int seconds) {
      for (int i = 0; i < seconds; i++) {
        assertThat(speaks()).isEqualTo(VoiceVerdict.FORWARD);
        pass(1000);
      }
    }

    /** Exactly these have come since the last look. */
    List<FloorMessage> receives(String... expected) {
      List<FloorMessage> messages = List.copyOf(inbox);
      inbox.clear();
      assertThat(messages)
          .as("to %s", profile.user())
          .map(FloorLab::brief)
          .containsExactly(expected);
      return messages;
    }

    FloorMessage receivesOne(String expected) {
      return receives(expected).get(0);
    }
  }
}
