package org.tenfour.media.adapter;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionEvent;
import jakarta.resource.spi.ConnectionEventListener;
import jakarta.resource.spi.ConnectionRequestInfo;
import jakarta.resource.spi.LocalTransaction;
import jakarta.resource.spi.ManagedConnection;
import jakarta.resource.spi.ManagedConnectionMetaData;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import javax.security.auth.Subject;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.MediaAnchor;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.MediaSession;

/** The media plane of one call, bridge or anchor, as the container sees it. It ends with that. */
final class MediaManagedConnection implements ManagedConnection {
  private final Function<MediaManagedConnection, Object> handles;
  private final Runnable end;
  private final List<ConnectionEventListener> listeners = new CopyOnWriteArrayList<>();
  private @Nullable PrintWriter log;

  MediaManagedConnection(MediaSession session) {
    handles = connection -> new SessionHandle(connection, session);
    end = session::close;
  }

  MediaManagedConnection(MediaBridge bridge) {
    handles = connection -> new BridgeHandle(connection, bridge);
    end = bridge::close;
  }

  MediaManagedConnection(MediaAnchor anchor) {
    handles = connection -> new AnchorHandle(connection, anchor);
    end = anchor::close;
  }

  @Override
  public Object getConnection(Subject subject, ConnectionRequestInfo request) {
    return handles.apply(this);
  }

  void closed(Object handle) {
    ConnectionEvent event = new ConnectionEvent(this, ConnectionEvent.CONNECTION_CLOSED);
    event.setConnectionHandle(handle);
    listeners.forEach(listener -> listener.connectionClosed(event));
  }

  @Override
  public void cleanup() {
    end.run();
  }

  @Override
  public void destroy() {
    end.run();
  }

  @Override
  public void addConnectionEventListener(ConnectionEventListener listener) {
    listeners.add(listener);
  }

  @Override
  public void removeConnectionEventListener(ConnectionEventListener listener) {
    listeners.remove(listener);
  }

  @Override
  public void associateConnection(Object handle) throws ResourceException {
    throw new NotSupportedException("a handle cannot move to another call");
  }

  @Override
  public XAResource getXAResource() throws ResourceException {
    throw new NotSupportedException("media takes no part in transactions");
  }

  @Override
  public LocalTransaction getLocalTransaction() throws ResourceException {
    throw new NotSupportedException("media takes no part in transactions");
  }

  @Override
  public ManagedConnectionMetaData getMetaData() throws ResourceException {
    throw new NotSupportedException("no information system stands behind a call");
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return log;
  }

  @Override
  public void setLogWriter(PrintWriter writer) {
    log = writer;
  }
}
