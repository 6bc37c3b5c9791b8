package org.tenfour.time;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;

/** The threads that calls and dialogs borrow. Their tasks never wait on disk or network. */
public final class Workers implements AutoCloseable {
  private final ForkJoinPool pool;

  public Workers() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    pool =
        new ForkJoinPool(
            Math.max(4, Runtime.getRuntime().availableProcessors()),
            owner -> {
              ForkJoinWorkerThread thread = new ForkJoinWorkerThread(owner) {};
              thread.setName("worker-" + thread.getId());
              thread.setContextClassLoader(loader);
              return thread;
            },
            null,
            true);
  }

  /** A new owner of some state: its tasks run one at a time, in order. */
  public Executor serial() {
    return new SerialExecutor(this::run);
  }

  private void run(Runnable task) {
    try {
      pool.execute(task);
    } catch (RejectedExecutionException e) {
      if (!pool.isShutdown()) {
        throw e;
      }
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
