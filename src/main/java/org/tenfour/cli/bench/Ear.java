package org.tenfour.cli.bench;

import org.jspecify.annotations.Nullable;

/** An end at which speech comes out. */
final class Ear {
  private final int rate;
  private volatile @Nullable Recording recording;

  Ear(int rate) {
    this.rate = rate;
  }

  /** Takes all that comes until the next is started. */
  Recording record() {
    Recording started = new Recording(rate);
    recording = started;
    return started;
  }

  void hear(short[] samples) {
    long now = System.nanoTime();
    Recording current = recording;
    if (current != null) {
      current.add(now, samples);
    }
  }
}
