package org.tenfour.store;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import javax.sql.DataSource;

/** The one thread that writes. Whatever queues up during a commit shares the next one. */
final class WriteQueue implements AutoCloseable {
  static final int CAPACITY = 20_000;
  private static final int MAX_BATCH = 500;

  private record Write(Consumer<EntityManager> change, CompletableFuture<Void> done) {}

  private final EntityManagerFactory entities;
  private final DataSource connections;
  private final Optional<String> syncStatement;
  private final Queue<Write> waiting = new ArrayDeque<>();
  private final CompletableFuture<Void> drained = new CompletableFuture<>();
  private boolean closed;

  WriteQueue(
      EntityManagerFactory entities, DataSource connections, Optional<String> syncStatement) {
    this.entities = entities;
    this.connections = connections;
    this.syncStatement = syncStatement;
    Thread writer = new Thread(this::run, "database-writer");
    writer.setDaemon(true);
    writer.start();
  }

  synchronized CompletableFuture<Void> submit(Consumer<EntityManager> change) {
    if (closed || waiting.size() >= CAPACITY) {
      return CompletableFuture.failedFuture(
          new RejectedExecutionException(
              closed
                  ? "the database is closed"
                  : "the database is " + CAPACITY + " writes behind"));
    }
    Write write = new Write(change, new CompletableFuture<>());
    waiting.add(write);
    notifyAll();
    return write.done();
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    drained.join();
  }

  private void run() {
    try {
      for (List<Write> batch = next(); !batch.isEmpty(); batch = next()) {
        store(batch);
      }
    } finally {
      drained.complete(null);
    }
  }

  /** Empty once the queue is closed and drained. */
  private synchronized List<Write> next() {
    while (waiting.isEmpty() && !closed) {
      try {
        wait();
      } catch (InterruptedException e) {
        closed = true;
      }
    }
    List<Write> batch = new ArrayList<>();
    while (batch.size() < MAX_BATCH && !waiting.isEmpty()) {
      batch.add(waiting.remove());
    }
    return batch;
  }

  private void store(List<Write> batch) {
    try {
      commit(batch);
    } catch (RuntimeException | Error failure) {
      if (batch.size() == 1) {
        batch.get(0).done().completeExceptionally(failure);
      } else {
        batch.forEach(write -> store(List.of(write)));
      }
      return;
    }
    try {
      sync();
      batch.forEach(write -> write.done().complete(null));
    } catch (SQLException failure) {
      batch.forEach(write -> write.done().completeExceptionally(failure));
    }
  }

  private void commit(List<Write> batch) {
    try (EntityManager manager = entities.createEntityManager()) {
      manager.getTransaction().begin();
      try {
        for (Write write : batch) {
          write.change().accept(manager);
          manager.flush();
          manager.clear();
        }
        manager.getTransaction().commit();
      } finally {
        if (manager.getTransaction().isActive()) {
          manager.getTransaction().rollback();
        }
      }
    }
  }

  private void sync() throws SQLException {
    if (syncStatement.isPresent()) {
      try (Connection connection = connections.getConnection();
          Statement statement = connection.createStatement()) {
        statement.execute(syncStatement.get());
      }
    }
  }
}
