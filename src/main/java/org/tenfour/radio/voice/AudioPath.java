package org.tenfour.radio.voice;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Link;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.Talkgroup;

/**
 * One way to a gateway's transmitter. One talkgroup has it at a time, and an urgent one takes it.
 */
public final class AudioPath {
  private final Link link;
  private final Scheduler clock;
  private @Nullable Talkgroup owner;
  private Urgency urgency = Urgency.NORMAL;
  private boolean everUsed;
  private boolean fromGateway;
  private long beganAt;
  private long endedAt;

  private final Rhythm rhythm = new Rhythm();

  public AudioPath(Link link, Scheduler clock) {
    this.link = link;
    this.clock = clock;
  }

  /** False while a talkgroup that is at least as urgent has the path. */
  boolean begin(Talkgroup talkgroup, Playout.Turn turn) {
    if (owner != null && turn.urgency().compareTo(urgency) <= 0) {
      return false;
    }
    if (owner != null) {
      end(owner);
    }
    owner = talkgroup;
    urgency = turn.urgency();
    beganAt = clock.nanos();
    fromGateway = turn.mayBeGateway();
    link.begin(talkgroup, turn.talker(), urgency);
    return true;
  }

  /** The owner's call has been upgraded, or its emergency cancelled. */
  void rank(Urgency now) {
    urgency = now;
  }

  boolean isOwnedBy(Talkgroup talkgroup) {
    return talkgroup.equals(owner);
  }

  void speech(Talkgroup talkgroup, short[] frame) {
    link.speech(talkgroup, frame);
  }

  void end(Talkgroup talkgroup) {
    if (isOwnedBy(talkgroup)) {
      owner = null;
      everUsed = true;
      endedAt = clock.nanos();
      link.end(talkgroup);
    }
  }

  boolean isTransmitting() {
    return owner != null;
  }

  boolean wasTransmittingWithin(Duration time) {
    return !time.isZero()
        && (owner != null || (everUsed && clock.nanos() - endedAt < time.toNanos()));
  }

  /** Notes a burst that begins now. */
  boolean answersLikeAMachine() {
    if (!fromGateway) {
      rhythm.forget();
      return false;
    }
    return rhythm.repeats(clock.nanos() - endedAt, endedAt - beganAt);
  }
}
