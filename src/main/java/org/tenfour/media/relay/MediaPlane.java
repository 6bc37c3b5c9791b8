package org.tenfour.media.relay;

import java.net.SocketException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.tenfour.capture.Capture;
import org.tenfour.floor.FloorPolicy;
import org.tenfour.floor.FloorRules;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaAnchor;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.MediaListener;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.socket.MediaLoop;
import org.tenfour.media.socket.MediaLoops;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.CallControl;
import org.tenfour.wire.rtp.AmrFormat;

/** The loops and ports that all calls share. Any thread may open a call, and none waits. */
public final class MediaPlane implements AutoCloseable {
  /** What the parts of one call work with. Its clock runs tasks on its loop. */
  record Context(
      MediaLoop loop, Scheduler clock, PortPool pool, MediaMeters meters, Capture capture) {}

  private static final AmrFormat INTERNAL_FORMAT = new AmrFormat(97, true);

  private final MediaEnvironment environment;
  private final FloorPolicy policy;
  private final MediaMeters meters;
  private final PortPool pool;
  private final MediaLoops loops;
  private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
  private final Set<Bridge> bridges = ConcurrentHashMap.newKeySet();
  private final Set<Anchor> anchors = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  public MediaPlane(
      MediaEnvironment environment, int loopCount, Executor threads, boolean preferEpoll)
      throws SocketException {
    this.environment = environment;
    policy = FloorPolicy.of(environment.settings());
    meters = new MediaMeters(environment.meters());
    pool = new PortPool(environment.settings(), meters);
    loops = new MediaLoops(loopCount, threads, preferEpoll, () -> meters.dropped(Drop.UNSENT));
  }

  public MediaSession open(FloorRules rules, MediaListener listener)
      throws MediaUnavailableException {
    Session session = new Session(nextContext(), policy, rules, listener, sessions::remove);
    sessions.add(session);
    return session;
  }

  public MediaBridge openBridge() throws MediaUnavailableException {
    Bridge bridge = new Bridge(nextContext(), bridges::remove);
    bridges.add(bridge);
    return bridge;
  }

  public MediaAnchor openAnchor(Consumer<CallControl.Acknowledge> listener)
      throws MediaUnavailableException {
    Anchor anchor = new Anchor(nextContext(), listener, anchors::remove);
    anchors.add(anchor);
    return anchor;
  }

  public RemoteMedia addressOf(LocalMedia own) {
    return new RemoteMedia(
        pool.inside(own.voicePort()),
        pool.inside(own.floorPort()),
        null,
        List.of(INTERNAL_FORMAT),
        INTERNAL_FORMAT,
        true,
        true);
  }

  @Override
  public void close() {
    closed = true;
    sessions.forEach(Session::close);
    bridges.forEach(Bridge::close);
    anchors.forEach(Anchor::close);
    loops.close();
  }

  private Context nextContext() throws MediaUnavailableException {
    if (closed) {
      throw new MediaUnavailableException("the media plane has stopped");
    }
    MediaLoop loop = loops.next();
    return new Context(loop, environment.clock().on(loop), pool, meters, environment.capture());
  }
}
