package org.tenfour.floor;

import java.time.Duration;
import java.util.Optional;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;

/** The timers and counters of TS 24.380 11, and the local policy on priority (4.1.1.4). */
public record FloorPolicy(
    int preemptivePriority,
    int defaultPriority,
    int queueSize,
    Duration t1,
    Duration t2,
    Duration t3,
    Duration t3Emergency,
    Duration t4,
    Duration t7,
    Duration t8,
    Duration t9,
    Duration t11,
    Duration t12,
    Duration t20,
    int c7,
    int c20) {

  /** How far voice may be out of step with floor control, which travels on another socket. */
  public static final Duration GRACE = Duration.ofMillis(250);

  public static FloorPolicy of(Settings settings) {
    return new FloorPolicy(
        settings.get(Keys.FLOOR_PREEMPTIVE_PRIORITY),
        settings.get(Keys.FLOOR_DEFAULT_PRIORITY),
        settings.get(Keys.FLOOR_QUEUE_SIZE),
        settings.get(Keys.FLOOR_T1),
        settings.get(Keys.FLOOR_T2),
        settings.get(Keys.FLOOR_T3),
        settings.get(Keys.FLOOR_T3_EMERGENCY),
        settings.get(Keys.FLOOR_T4),
        settings.get(Keys.FLOOR_T7),
        settings.get(Keys.FLOOR_T8),
        settings.get(Keys.FLOOR_T9),
        settings.get(Keys.FLOOR_T11),
        settings.get(Keys.FLOOR_T12),
        settings.get(Keys.FLOOR_T20),
        settings.get(Keys.FLOOR_C7),
        settings.get(Keys.FLOOR_C20));
  }

  int priority(FloorProfile profile, Optional<Integer> asked) {
    return asked.isPresent() && profile.maxPriority().isPresent()
        ? Math.min(asked.get(), profile.maxPriority().getAsInt())
        : defaultPriority;
  }
}
