package org.tenfour.floor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.id.McpttId;

/**
 * Those who talk beyond an {@link Uplink}. Each has a stand-in that holds a grant of this floor, so
 * participants hear of it as of any talker, and T1 ends a turn whose end was never told.
 */
final class RemoteTalkers {
  /** The controlling function limits the turn. */
  private static final Duration NO_LIMIT = Duration.ofDays(1);

  private static final int MAX_TALKERS = 64;
  private static final long GRACE_NANOS = FloorPolicy.GRACE.toNanos();

  private static final FloorChannel NOWHERE =
      new FloorChannel() {
        @Override
        public boolean exists() {
          return false;
        }

        @Override
        public void send(FloorMessage message) {}
      };

  private final Floor floor;
  private final Distant standIns = new Distant();
  private long strayFirst;
  private long strayLast;

  RemoteTalkers(Floor floor, long now) {
    this.floor = floor;
    strayFirst = now;
    strayLast = now;
  }

  Distant standIns() {
    return standIns;
  }

  boolean includes(FloorParticipant participant) {
    return standIns.all().contains(participant);
  }

  /** The stand-in for the talker that the field names. Only an SSRC tells the anonymous apart. */
  Optional<FloorParticipant> named(FloorMessage message, FloorField<String> name) {
    McpttId user = Distant.user(message, name);
    Optional<Integer> ssrc =
        message.get(FloorField.SSRC).filter(any -> user.equals(Distant.NOBODY));
    return standIns.all().stream()
        .filter(one -> one.holdsFloor() && one.profile().user().equals(user))
        .filter(one -> one.ssrc().isEmpty() || ssrc.map(one::sendsAs).orElse(true))
        .findFirst();
  }

  /** Shows the talker of a Floor Taken, unless it is shown already. */
  void show(FloorMessage taken) {
    int talkers = floor.arbiter().grants().size();
    if (named(taken, FloorField.GRANTED_PARTY).isPresent() || talkers >= MAX_TALKERS) {
      return;
    }
    FloorParticipant standIn =
        floor.participant(Distant.profile(taken, FloorField.GRANTED_PARTY), NOWHERE);
    taken.get(FloorField.SSRC).ifPresent(standIn::expectSsrc);
    standIns.add(standIn);
    Request request = new Request(standIn, 0, false, Optional.of(taken));
    floor.arbiter().give(request, Uplink.isShared(taken) ? talkers : 0, g -> g.allow(NO_LIMIT));
  }

  /**
   * Follows the lists of a multi-talker Floor Taken.
   *
   * @param own takes each name, and says whether that is a participant of this floor
   */
  void showAll(FloorMessage taken, Predicate<String> own) {
    List<String> names = taken.get(FloorField.GRANTED_USERS).orElseThrow();
    List<FloorMessage> listed = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (!own.test(names.get(i))) {
        listed.add(
            FloorMessage.of(FloorMessageType.TAKEN, taken.ssrc())
                .with(FloorField.GRANTED_PARTY, names.get(i))
                .with(FloorField.INDICATOR, FloorIndicator.MULTI_TALKER)
                .with(FloorField.SSRC, item(taken, FloorField.SSRCS, i))
                .with(FloorField.FUNCTIONAL_ALIAS, item(taken, FloorField.FUNCTIONAL_ALIASES, i))
                .with(
                    FloorField.LOCATION,
                    item(taken, FloorField.LOCATIONS, i).filter(at -> at.type() != 0)));
      }
    }
    List<FloorParticipant> staying =
        listed.stream().flatMap(one -> named(one, FloorField.GRANTED_PARTY).stream()).toList();
    standIns.all().stream().filter(one -> !staying.contains(one)).forEach(this::end);
    listed.forEach(this::show);
  }

  void end(FloorParticipant standIn) {
    floor.arbiter().grantOf(standIn).ifPresent(floor.arbiter()::remove);
  }

  void prune() {
    standIns.all().stream().filter(one -> !one.holdsFloor()).forEach(standIns::remove);
  }

  /** Notes a packet of no known talker. True once they have come too long to be a burst's edge. */
  boolean straysPersist(long now) {
    if (now - strayLast > GRACE_NANOS) {
      strayFirst = now;
    }
    strayLast = now;
    return now - strayFirst > 2 * GRACE_NANOS;
  }

  private static <T> Optional<T> item(FloorMessage taken, FloorField<List<T>> field, int index) {
    return taken.get(field).filter(list -> index < list.size()).map(list -> list.get(index));
  }
}
