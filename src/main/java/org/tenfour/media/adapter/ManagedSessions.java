package org.tenfour.media.adapter;

import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionManager;
import java.util.function.Consumer;
import org.tenfour.floor.FloorRules;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaAnchor;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaListener;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.RemoteMedia;
import org.tenfour.wire.floor.CallControl;

/** Opens sessions through the container's connection manager. */
record ManagedSessions(MediaManagedConnectionFactory factory, ConnectionManager manager)
    implements MediaConnectionFactory {
  @Override
  public MediaSession open(FloorRules rules, MediaListener listener)
      throws MediaUnavailableException {
    try {
      return (MediaSession) manager.allocateConnection(factory, new CallRequest(rules, listener));
    } catch (ResourceException e) {
      throw new MediaUnavailableException("cannot open a media session: " + e.getMessage(), e);
    }
  }

  @Override
  public MediaBridge openBridge() throws MediaUnavailableException {
    try {
      return (MediaBridge) manager.allocateConnection(factory, new BridgeRequest());
    } catch (ResourceException e) {
      throw new MediaUnavailableException("cannot open a media bridge: " + e.getMessage(), e);
    }
  }

  @Override
  public MediaAnchor openAnchor(Consumer<CallControl.Acknowledge> listener)
      throws MediaUnavailableException {
    try {
      return (MediaAnchor) manager.allocateConnection(factory, new AnchorRequest(listener));
    } catch (ResourceException e) {
      throw new MediaUnavailableException(
          "cannot open the ports of a session: " + e.getMessage(), e);
    }
  }

  @Override
  public RemoteMedia addressOf(LocalMedia own) {
    try {
      return factory.plane().addressOf(own);
    } catch (ResourceException e) {
      throw new IllegalStateException("there are no ports without a media plane", e);
    }
  }
}
