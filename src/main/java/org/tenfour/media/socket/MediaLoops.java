package org.tenfour.media.socket;

import io.netty.channel.IoEventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.EventExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.LoggerFactory;

/** The event loops, which take calls in turn. */
public final class MediaLoops implements AutoCloseable {
  private static final long STOP_SECONDS = 5;

  private final IoEventLoopGroup group;
  private final List<MediaLoop> loops = new ArrayList<>();
  private final AtomicInteger turn = new AtomicInteger();

  /**
   * Starts the loops.
   *
   * @param threads lends each loop its thread
   * @param preferEpoll false for NIO even where epoll is available
   * @param unsent runs for each datagram that the system refuses
   */
  public MediaLoops(int count, Executor threads, boolean preferEpoll, Runnable unsent) {
    boolean epoll = preferEpoll && epollAvailable();
    group =
        new MultiThreadIoEventLoopGroup(
            count, threads, epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    for (EventExecutor member : group) {
      IoEventLoop thread = (IoEventLoop) member;
      SocketDriver driver = epoll ? new EpollDriver(thread, unsent) : new NioDriver(thread, unsent);
      loops.add(new MediaLoop(thread, driver));
      // Netty starts a thread at its first task, and the first call should not wait for that.
      thread.execute(() -> {});
    }
  }

  public static boolean epollAvailable() {
    try {
      return Epoll.isAvailable() && Libc.fitsThisSystem();
    } catch (LinkageError e) {
      LoggerFactory.getLogger(MediaLoops.class)
          .warn("Media falls back to NIO, which is slower: {}", e.toString());
      return false;
    }
  }

  public MediaLoop next() {
    return loops.get(Math.floorMod(turn.getAndIncrement(), loops.size()));
  }

  /** Runs the tasks that are waiting, then ends the threads. */
  @Override
  public void close() {
    group
        .shutdownGracefully(0, STOP_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS);
  }
}
