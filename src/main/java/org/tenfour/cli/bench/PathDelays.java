package org.tenfour.cli.bench;

import java.util.List;
import java.util.OptionalLong;

/** What was measured from one end to another. */
record PathDelays(String name, Delays speech, Delays firstOfBurst, Delays firstOfCall) {
  PathDelays(String name) {
    this(name, new Delays(), new Delays(), new Delays());
  }

  /** A first word counts from the press, and so includes a handset's wait for the floor. */
  void add(boolean newCall, Mouth.Spoken spoken, List<OptionalLong> frames) {
    OptionalLong first = frames.get(0);
    (newCall ? firstOfCall : firstOfBurst)
        .add(
            first.isEmpty()
                ? first
                : OptionalLong.of(first.getAsLong() + spoken.speaking() - spoken.pressed()));
    if (!newCall) {
      frames.forEach(speech::add);
    }
  }
}
