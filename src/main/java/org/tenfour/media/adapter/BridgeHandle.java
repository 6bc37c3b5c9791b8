package org.tenfour.media.adapter;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.RemoteMedia;

/** The application's handle on a managed bridge. Closing it tells the container. */
final class BridgeHandle implements MediaBridge {
  private final MediaManagedConnection connection;
  private final MediaBridge bridge;
  private final AtomicBoolean closed = new AtomicBoolean();

  BridgeHandle(MediaManagedConnection connection, MediaBridge bridge) {
    this.connection = connection;
    this.bridge = bridge;
  }

  @Override
  public LocalMedia near() {
    return bridge.near();
  }

  @Override
  public LocalMedia far() {
    return bridge.far();
  }

  @Override
  public void connectNear(RemoteMedia remote) {
    bridge.connectNear(remote);
  }

  @Override
  public void connectFar(RemoteMedia remote) {
    bridge.connectFar(remote);
  }

  @Override
  public void grantEarly(int seconds, int priority) {
    bridge.grantEarly(seconds, priority);
  }

  @Override
  public void withdrawGrant() {
    bridge.withdrawGrant();
  }

  @Override
  public CompletionStage<Void> drained() {
    return bridge.drained();
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      connection.closed(this);
    }
  }
}
