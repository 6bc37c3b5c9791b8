package org.tenfour.media.adapter;

import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionManager;
import jakarta.resource.spi.ManagedConnectionFactory;
import org.tenfour.floor.FloorRules;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaListener;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;

/** Opens sessions through the container's connection manager. */
record ManagedSessions(ManagedConnectionFactory factory, ConnectionManager manager)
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
}
