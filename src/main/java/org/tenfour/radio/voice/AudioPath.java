package org.tenfour.radio.voice;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.UnitLink;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.Destination;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/**
 * One way to a gateway's transmitter. One talkgroup or private call has it at a time, and an urgent
 * one takes it.
 */
public final class AudioPath {
  private final Link link;
  private final Scheduler clock;
  private @Nullable Destination owner;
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

  /** False while another that is at least as urgent has the path. */
  boolean begin(Destination to, Playout.Turn turn) {
    if (owner != null && turn.urgency().compareTo(urgency) <= 0) {
      return false;
    }
    if (owner != null) {
      end(owner);
    }
    owner = to;
    urgency = turn.urgency();
    beganAt = clock.nanos();
    fromGateway = turn.mayBeGateway();
    if (to instanceof Talkgroup talkgroup) {
      link.begin(talkgroup, turn.talker(), urgency);
    } else if (to instanceof UnitId radio && link instanceof UnitLink units) {
      units.begin(radio, turn.talker(), urgency);
    }
    return true;
  }

  /** The owner's call has been upgraded, or its emergency cancelled. */
  void rank(Urgency now) {
    urgency = now;
  }

  boolean isOwnedBy(Destination to) {
    return to.equals(owner);
  }

  void speech(Destination to, short[] frame) {
    if (to instanceof Talkgroup talkgroup) {
      link.speech(talkgroup, frame);
    } else if (to instanceof UnitId radio && link instanceof UnitLink units) {
      units.speech(radio, frame);
    }
  }

  void end(Destination to) {
    if (isOwnedBy(to)) {
      owner = null;
      everUsed = true;
      endedAt = clock.nanos();
      if (to instanceof Talkgroup talkgroup) {
        link.end(talkgroup);
      } else if (to instanceof UnitId radio && link instanceof UnitLink units) {
        units.end(radio);
      }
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
