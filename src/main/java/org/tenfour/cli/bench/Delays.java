package org.tenfour.cli.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** The delays of one kind of event, and how many such events never came. */
final class Delays {
  private final List<Long> nanos = new ArrayList<>();
  private int lost;

  void add(OptionalLong delay) {
    delay.ifPresentOrElse(nanos::add, () -> lost++);
  }

  int sent() {
    return nanos.size() + lost;
  }

  int lost() {
    return lost;
  }

  /** The least delay that so many percent do not exceed. NaN when nothing came. */
  double millis(int percent) {
    int rank = (nanos.size() * percent + 99) / 100;
    return nanos.isEmpty() ? Double.NaN : nanos.stream().sorted().toList().get(rank - 1) / 1e6;
  }
}
