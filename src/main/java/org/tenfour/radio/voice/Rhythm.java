package org.tenfour.radio.voice;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells gateways that key each other from people who take turns. Gateways answer after the same
 * pause each time, with lengths that stay or grow evenly. People do not, several rounds running.
 */
final class Rhythm {
  private static final long PAUSE_TOLERANCE = Duration.ofMillis(60).toNanos();
  private static final long LENGTH_TOLERANCE = Duration.ofMillis(100).toNanos();
  private static final int ROUNDS = 4;

  /** A long echo has room for several bursts, which then come round in turn. */
  private static final int MAX_PERIOD = 8;

  private record Round(long pause, long length) {}

  /** The latest first. */
  private final List<Round> rounds = new ArrayList<>();

  /** Notes the pause before an answer, and the length of what it answers. */
  boolean repeats(long pause, long length) {
    rounds.add(0, new Round(pause, length));
    if (rounds.size() > 3 * MAX_PERIOD) {
      rounds.remove(rounds.size() - 1);
    }
    return IntStream.rangeClosed(1, MAX_PERIOD).anyMatch(this::hasPeriod);
  }

  void forget() {
    rounds.clear();
  }

  private boolean hasPeriod(int period) {
    int needed = Math.max(ROUNDS, period);
    return rounds.size() >= needed + 2 * period
        && IntStream.range(0, needed)
            .allMatch(
                at ->
                    follows(rounds.get(at), rounds.get(at + period), rounds.get(at + 2 * period)));
  }

  private static boolean follows(Round latest, Round before, Round earliest) {
    return Math.abs(latest.pause() - before.pause()) <= PAUSE_TOLERANCE
        && Math.abs(latest.length() - 2 * before.length() + earliest.length()) <= LENGTH_TOLERANCE;
  }
}
