package org.tenfour.radio.voice;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.Narrowband;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Origin;

/** One transmission of a radio, with the speech that has yet to be sent on. */
public final class Burst {
  /** Thirty seconds, which a call to members who answer by hand may take to start. */
  private static final int MAX_FRAMES = 1500;

  private final Origin origin;
  private final Urgency urgency;
  private final boolean broadcast;
  private final ArrayDeque<short[]> frames = new ArrayDeque<>();
  private short[] partial = new short[Narrowband.FRAME_SAMPLES];
  private int filled;
  private boolean keyed = true;
  private boolean cut;
  private Runnable changed = () -> {};

  Burst(Origin origin, Urgency urgency, boolean broadcast) {
    this.origin = origin;
    this.urgency = urgency;
    this.broadcast = broadcast;
  }

  public Origin origin() {
    return origin;
  }

  public Urgency urgency() {
    return urgency;
  }

  public boolean broadcast() {
    return broadcast;
  }

  public boolean isKeyed() {
    return keyed;
  }

  /** Nothing is left, and nothing more will come. */
  public boolean isOver() {
    return !keyed && frames.isEmpty();
  }

  /** Whether it was ended by {@link #cut}. */
  public boolean isCut() {
    return cut;
  }

  /** Runs after each frame, and at the end. */
  public void onChange(Runnable action) {
    changed = action;
  }

  /** Forgets what has been said so far. */
  public void skip() {
    frames.clear();
  }

  /** Ends it, and ignores the rest of the transmission. */
  public void cut() {
    cut = true;
    filled = 0;
    skip();
    end();
  }

  short @Nullable [] poll() {
    return frames.poll();
  }

  /** False when there was no room for some of it. */
  boolean add(short[] samples) {
    boolean fits = true;
    for (int i = 0; keyed && i < samples.length; i++) {
      partial[filled++] = samples[i];
      if (filled == partial.length) {
        fits &= frames.size() < MAX_FRAMES && frames.add(partial);
        partial = new short[Narrowband.FRAME_SAMPLES];
        filled = 0;
      }
    }
    changed.run();
    return fits;
  }

  void end() {
    if (filled > 0) {
      frames.add(partial);
      filled = 0;
    }
    keyed = false;
    changed.run();
  }
}
