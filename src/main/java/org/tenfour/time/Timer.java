package org.tenfour.time;

/** A task that is waiting for its time. */
public interface Timer {
  /** Stands for a timer that is not running. */
  Timer STOPPED = () -> {};

  /** Harmless when the task has run or was cancelled. */
  void cancel();
}
