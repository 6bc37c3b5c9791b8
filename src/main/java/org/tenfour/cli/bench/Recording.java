package org.tenfour.cli.bench;

import java.nio.ShortBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** What came out at one end, with the time at which each frame came. */
final class Recording {
  private final int rate;
  private final List<Frame> frames = new ArrayList<>();

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Frame(long nanos, short[] samples) {}

  Recording(int rate) {
    this.rate = rate;
  }

  int rate() {
    return rate;
  }

  /** The time is by System.nanoTime. */
  synchronized void add(long nanos, short[] samples) {
    frames.add(new Frame(nanos, samples));
  }

  /** Whether something has come, and then nothing for so long. */
  synchronized boolean hasEndedFor(Duration quiet) {
    return !frames.isEmpty()
        && System.nanoTime() - frames.get(frames.size() - 1).nanos() > quiet.toNanos();
  }

  synchronized short[] samples() {
    ShortBuffer all =
        ShortBuffer.allocate(frames.stream().mapToInt(frame -> frame.samples().length).sum());
    frames.forEach(frame -> all.put(frame.samples()));
    return all.array();
  }

  /** When a point so many samples in would sound, if each frame were played as it came. */
  synchronized long nanosAt(double position) {
    double left = position;
    for (Frame frame : frames) {
      if (left < frame.samples().length) {
        return frame.nanos() + Math.round(left * 1e9 / rate);
      }
      left -= frame.samples().length;
    }
    throw new IllegalArgumentException("the recording ends before sample " + position);
  }
}
