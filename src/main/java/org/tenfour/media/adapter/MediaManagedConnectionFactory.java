package org.tenfour.media.adapter;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionManager;
import jakarta.resource.spi.ConnectionRequestInfo;
import jakarta.resource.spi.ManagedConnection;
import jakarta.resource.spi.ManagedConnectionFactory;
import jakarta.resource.spi.ResourceAdapter;
import jakarta.resource.spi.ResourceAdapterAssociation;
import java.io.PrintWriter;
import java.util.Set;
import javax.security.auth.Subject;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.relay.MediaPlane;

/** Makes one managed connection for each call. */
public final class MediaManagedConnectionFactory
    implements ManagedConnectionFactory, ResourceAdapterAssociation {
  private transient @Nullable ResourceAdapter adapter;
  private transient @Nullable PrintWriter log;

  @Override
  public Object createConnectionFactory(ConnectionManager manager) {
    return new ManagedSessions(this, manager);
  }

  @Override
  public Object createConnectionFactory() throws ResourceException {
    throw new NotSupportedException("the media adapter needs a container");
  }

  @Override
  public ManagedConnection createManagedConnection(Subject subject, ConnectionRequestInfo request)
      throws ResourceException {
    try {
      if (request instanceof CallRequest call) {
        return new MediaManagedConnection(plane().open(call.rules(), call.listener()));
      }
      if (request instanceof AnchorRequest anchor) {
        return new MediaManagedConnection(plane().openAnchor(anchor.listener()));
      }
      if (request instanceof BridgeRequest) {
        return new MediaManagedConnection(plane().openBridge());
      }
      throw new ResourceException("a media connection needs the media adapter and a call");
    } catch (MediaUnavailableException e) {
      throw new ResourceException(e.getMessage(), e);
    }
  }

  MediaPlane plane() throws ResourceException {
    if (adapter instanceof MediaResourceAdapter media) {
      return media.plane();
    }
    throw new ResourceException("a media connection needs the media adapter and a call");
  }

  /** A connection never serves a second call. */
  @Override
  @SuppressWarnings("rawtypes") // as the interface declares it
  public @Nullable ManagedConnection matchManagedConnections(
      Set candidates, Subject subject, ConnectionRequestInfo request) {
    return null;
  }

  @Override
  public @Nullable ResourceAdapter getResourceAdapter() {
    return adapter;
  }

  @Override
  public void setResourceAdapter(ResourceAdapter value) {
    adapter = value;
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
