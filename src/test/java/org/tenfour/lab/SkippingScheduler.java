package org.tenfour.lab;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/**
 * The server's clock in a test. It stands still, so that a slow machine fires no timer, until the
 * test skips ahead.
 */
public final class SkippingScheduler implements Scheduler {
  private static final class Entry {
    long due;
    Runnable task;
  }

  private final Set<Entry> entries = ConcurrentHashMap.newKeySet();
  private volatile Instant origin;
  private volatile long nanos;

  Scheduler over(Scheduler system) {
    origin = system.now();
    return this;
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public Instant now() {
    return origin.plusNanos(nanos);
  }

  @Override
  public Timer after(Duration delay, Runnable task) {
    Entry entry = new Entry();
    entry.due = nanos + delay.toNanos();
    entry.task = task;
    if (delay.isZero() || delay.isNegative()) {
      task.run();
    } else {
      entries.add(entry);
    }
    return () -> entries.remove(entry);
  }

  /**
   * Fires the timers that are running now and fall due. Those that they start count from the end.
   */
  public void skip(Duration duration) {
    nanos += duration.toNanos();
    List<Entry> due =
        entries.stream()
            .filter(entry -> entry.due <= nanos)
            .sorted(Comparator.comparingLong(entry -> entry.due))
            .toList();
    due.stream().filter(entries::remove).forEach(entry -> entry.task.run());
  }

  /** Whether a timer falls due exactly this far ahead. A test waits for that before it skips. */
  public boolean hasTimerIn(Duration delay) {
    return entries.stream().anyMatch(entry -> entry.due == nanos + delay.toNanos());
  }

  public boolean hasTimerWithin(Duration delay) {
    return entries.stream().anyMatch(entry -> entry.due <= nanos + delay.toNanos());
  }

  public int pending() {
    return entries.size();
  }
}
