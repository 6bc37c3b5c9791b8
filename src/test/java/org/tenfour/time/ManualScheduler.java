package org.tenfour.time;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.TreeSet;

/** A clock that stands still until a test moves it. Due tasks run on the thread that moves it. */
public final class ManualScheduler implements Scheduler {
  private static final Instant ORIGIN = Instant.parse("2026-06-01T00:00:00Z");

  private record Entry(long due, long order, Runnable task) {}

  private final TreeSet<Entry> entries =
      new TreeSet<>(Comparator.comparingLong(Entry::due).thenComparingLong(Entry::order));
  private volatile long nanos;
  private long order;

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public Instant now() {
    return ORIGIN.plusNanos(nanos);
  }

  @Override
  public synchronized Timer after(Duration delay, Runnable task) {
    Entry entry = new Entry(nanos + Math.max(0, delay.toNanos()), order++, task);
    entries.add(entry);
    return () -> remove(entry);
  }

  public void advance(Duration duration) {
    long end = nanos + duration.toNanos();
    for (Entry next = nextDue(end); next != null; next = nextDue(end)) {
      next.task().run();
    }
  }

  public synchronized int pending() {
    return entries.size();
  }

  private synchronized void remove(Entry entry) {
    entries.remove(entry);
  }

  private synchronized Entry nextDue(long end) {
    Entry next = entries.isEmpty() || entries.first().due() > end ? null : entries.pollFirst();
    nanos = next == null ? end : next.due();
    return next;
  }
}
