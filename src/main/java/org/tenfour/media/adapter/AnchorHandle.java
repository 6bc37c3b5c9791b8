package org.tenfour.media.adapter;

import java.util.concurrent.atomic.AtomicBoolean;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaAnchor;
import org.tenfour.media.RemoteMedia;
import org.tenfour.wire.floor.CallControl;

/** The application's handle on a managed anchor. Closing it tells the container. */
final class AnchorHandle implements MediaAnchor {
  private final MediaManagedConnection connection;
  private final MediaAnchor anchor;
  private final AtomicBoolean closed = new AtomicBoolean();

  AnchorHandle(MediaManagedConnection connection, MediaAnchor anchor) {
    this.connection = connection;
    this.anchor = anchor;
  }

  @Override
  public LocalMedia local() {
    return anchor.local();
  }

  @Override
  public void connect(RemoteMedia client) {
    anchor.connect(client);
  }

  @Override
  public void expectCall() {
    anchor.expectCall();
  }

  @Override
  public void attach(RemoteMedia call) {
    anchor.attach(call);
  }

  @Override
  public void detach() {
    anchor.detach();
  }

  @Override
  public void send(CallControl message) {
    anchor.send(message);
  }

  @Override
  public void repeatFloorState() {
    anchor.repeatFloorState();
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      connection.closed(this);
    }
  }
}
