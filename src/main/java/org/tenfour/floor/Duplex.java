package org.tenfour.floor;

import java.time.Duration;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.FloorMessage;

/** Takes the place of the floor in a call without floor control: it only watches for silence. */
public final class Duplex {
  private final Duration hangTime;
  private final Scheduler clock;
  private final Runnable inactive;
  private final Alarm watch;
  private long lastActive;
  private int holds;

  /** The action runs after each hang time without voice. */
  public Duplex(Duration hangTime, Scheduler clock, Runnable inactive) {
    this.hangTime = hangTime;
    this.clock = clock;
    this.inactive = inactive;
    watch = new Alarm(clock);
  }

  public Party join(FloorProfile profile, boolean listening) {
    Party party = new Party();
    party.update(profile, listening);
    if (!watch.running()) {
      watch.start(hangTime, this::check);
    }
    return party;
  }

  public void close() {
    watch.stop();
  }

  private void check() {
    long left = hangTime.toNanos() - (clock.nanos() - lastActive);
    watch.start(left > 0 ? Duration.ofNanos(left) : hangTime, this::check);
    if (left <= 0 && holds == 0) {
      inactive.run();
    }
  }

  /** One end of the call. */
  public final class Party implements FloorParty {
    private boolean talks;
    private boolean holding;

    private Party() {}

    /** Follows an offer and answer. A call on hold is silent without being abandoned. */
    public void update(FloorProfile profile, boolean listening) {
      talks = !profile.receiveOnly();
      hold(!listening);
    }

    @Override
    public boolean received(FloorMessage message) {
      return false;
    }

    @Override
    public VoiceVerdict voice(int sentSsrc) {
      if (!talks) {
        return VoiceVerdict.DISCARD;
      }
      lastActive = clock.nanos();
      return VoiceVerdict.FORWARD;
    }

    @Override
    public int relayedSsrc(int sentSsrc) {
      return sentSsrc;
    }

    /** False, so that keep-alives do not pass for voice. */
    @Override
    public boolean holdsFloor() {
      return false;
    }

    @Override
    public void repeatState() {}

    @Override
    public void leave() {
      talks = false;
      hold(false);
    }

    private void hold(boolean now) {
      holds += (now ? 1 : 0) - (holding ? 1 : 0);
      holding = now;
      lastActive = clock.nanos();
    }
  }
}
