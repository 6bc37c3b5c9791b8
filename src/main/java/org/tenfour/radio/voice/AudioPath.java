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
  private static final long REFLEX_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long GAP_TOLERANCE = Duration.ofMillis(60).toNanos();
  private static final long LENGTH_TOLERANCE = Duration.ofMillis(100).toNanos();
  private static final int LOOP_ROUNDS = 3;

  private final Link link;
  private final Scheduler clock;
  private @Nullable Talkgroup owner;
  private Urgency urgency = Urgency.NORMAL;
  private boolean everUsed;
  private long beganAt;
  private long endedAt;

  /** The last transmission may have come from another gateway, and has had no answer yet. */
  private boolean answerable;

  private long gap;
  private long length;
  private long growth;
  private int rounds;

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
    answerable = turn.mayBeGateway();
    link.begin(talkgroup, turn.talker(), urgency);
    return true;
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

  /**
   * Notes a burst that begins now. Two gateways that key each other do so after the same pause each
   * time, with lengths that stay or grow evenly. People do not, several rounds running.
   */
  boolean answersLikeAMachine() {
    long pause = clock.nanos() - endedAt;
    long change = endedAt - beganAt - length;
    boolean regular =
        answerable
            && pause < REFLEX_NANOS
            && Math.abs(pause - gap) <= GAP_TOLERANCE
            && Math.abs(change - growth) <= LENGTH_TOLERANCE;
    answerable = false;
    gap = pause;
    length = endedAt - beganAt;
    growth = change;
    rounds = regular ? rounds + 1 : 0;
    return rounds >= LOOP_ROUNDS;
  }
}
