package org.tenfour.cli.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The figures of {@link RadioDelay}, beside their baseline. */
record DelayTable(PathDelays baseline, List<PathDelays> paths) {
  private static final int AIM_MILLIS = 40;
  private static final String ROW = "%-34s%8s%8s%8s%8s%8s%6s";

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(ROW.formatted("Delay in ms", "median", "p95", "max", "added", "frames", "lost"));
    section(lines, "Speech in a call that is up", PathDelays::speech);
    section(lines, "First word of a burst", PathDelays::firstOfBurst);
    section(lines, "First word of a new call", PathDelays::firstOfCall);
    lines.add("");
    lines.add(
        "'added' is the median less that of "
            + baseline.name()
            + ". Nothing is subtracted elsewhere.");
    lines.add("Aim: the p95 of speech is less than " + AIM_MILLIS + " ms above that median.");
    for (PathDelays path : paths) {
      double added = path.speech().millis(95) - baseline.speech().millis(50);
      lines.add(
          "  %s: %s ms, %s; %d of %d frames lost"
              .formatted(
                  path.name(),
                  figure(added),
                  added < AIM_MILLIS ? "met" : "missed",
                  path.speech().lost(),
                  path.speech().sent()));
    }
    return lines;
  }

  private void section(List<String> lines, String title, Function<PathDelays, Delays> kind) {
    lines.add(title);
    Delays base = kind.apply(baseline);
    lines.add(row(baseline.name(), base, ""));
    for (PathDelays path : paths) {
      Delays delays = kind.apply(path);
      lines.add(row(path.name(), delays, figure(delays.millis(50) - base.millis(50))));
    }
  }

  private static String row(String name, Delays delays, String added) {
    return ROW.formatted(
        "  " + name,
        figure(delays.millis(50)),
        figure(delays.millis(95)),
        figure(delays.millis(100)),
        added,
        delays.sent(),
        delays.lost());
  }

  private static String figure(double millis) {
    return Double.isNaN(millis) ? "-" : String.format(Locale.ROOT, "%.1f", millis);
  }
}
