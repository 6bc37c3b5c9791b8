package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.tenfour.floor.Backlog;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.time.Timer;
import org.tenfour.wire.rtp.AmrPayload;

/**
 * Keeps what an initiator says before anyone has joined (TS 24.380 6.3.2.2), and then plays it to
 * the call. Later speech waits behind it until it has caught up, and from then on passes by.
 */
final class Playout implements Backlog {
  /** Ten seconds. */
  static final int MAX_FRAMES = 500;

  /** A frame of 20 ms leaves every 19 ms, which is a drift that a jitter buffer can absorb. */
  private static final long NANOS_PER_FRAME = Duration.ofMillis(19).toNanos();

  /** Longer silences are cut to this. It is more than lies between comfort noise frames. */
  private static final int MAX_PAUSE_FRAMES = 10;

  private static final int MAX_DEFERRED = 128;

  /** A packet, and what is to be done once it has left. */
  private record Kept(
      ByteBuffer packet, boolean octetAligned, int timestamp, int frames, List<Runnable> then) {}

  private final Context context;
  private final Distributor distributor;
  private final FarEnd talker;
  private final Runnable played;
  private final Deque<Kept> kept = new ArrayDeque<>();

  /** Deferred actions that have no speech before them. */
  private final List<Runnable> ready = new ArrayList<>();

  private int deferred;
  private int frames;
  private boolean started;
  private long due;
  private Timer timer = Timer.STOPPED;

  Playout(Context context, Distributor distributor, FarEnd talker, Runnable played) {
    this.context = context;
    this.distributor = distributor;
    this.talker = talker;
    this.played = played;
  }

  /** False for a packet that need not wait. */
  boolean takes(ByteBuffer packet, boolean octetAligned, int timestamp, int count) {
    if (started && kept.isEmpty()) {
      return false;
    }
    if (frames + count > MAX_FRAMES) {
      context.meters().dropped(Drop.OVERFLOW);
    } else {
      ByteBuffer copy = ByteBuffer.allocate(packet.remaining()).put(packet.duplicate()).flip();
      kept.add(new Kept(copy, octetAligned, timestamp, count, new ArrayList<>()));
      frames += count;
    }
    return true;
  }

  /** Runs the action behind the speech that has come so far. */
  void then(Runnable action) {
    if (started && kept.isEmpty()) {
      action.run();
    } else if (deferred == MAX_DEFERRED) {
      context.meters().dropped(Drop.OVERFLOW);
    } else {
      deferred++;
      (kept.isEmpty() ? ready : kept.getLast().then()).add(action);
    }
  }

  boolean isDrained() {
    return kept.isEmpty() && ready.isEmpty();
  }

  /** Drops the speech, but not the actions behind it. */
  void skipSpeech() {
    kept.forEach(one -> ready.addAll(one.then()));
    discard();
    runReady();
  }

  /** Somebody listens. Harmless when repeated. */
  void start() {
    if (!started) {
      started = true;
      due = context.clock().nanos();
      if (!ready.isEmpty()) {
        runReady();
      }
      play();
    }
  }

  @Override
  public boolean isEmpty() {
    return kept.isEmpty();
  }

  @Override
  public void discard() {
    timer.cancel();
    kept.forEach(one -> context.meters().dropped(Drop.NOT_PERMITTED));
    kept.clear();
    frames = 0;
  }

  private void play() {
    long now = context.clock().nanos();
    while (!kept.isEmpty() && due - now <= 0) {
      Kept one = kept.remove();
      frames -= one.frames();
      distributor.distribute(talker, one.packet(), one.octetAligned());
      ready.addAll(one.then());
      runReady();
      if (!kept.isEmpty()) {
        due += framesBetween(one, kept.element()) * NANOS_PER_FRAME;
      }
    }
    if (!kept.isEmpty()) {
      timer = context.clock().after(Duration.ofNanos(due - now), this::play);
    }
  }

  private void runReady() {
    while (started && !ready.isEmpty()) {
      deferred--;
      ready.remove(0).run();
    }
    if (isDrained()) {
      played.run();
    }
  }

  private static int framesBetween(Kept one, Kept next) {
    int apart = (next.timestamp() - one.timestamp()) / AmrPayload.SAMPLES_PER_FRAME;
    return Math.max(one.frames(), Math.min(apart, one.frames() + MAX_PAUSE_FRAMES));
  }
}
