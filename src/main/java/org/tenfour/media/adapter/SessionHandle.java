package org.tenfour.media.adapter;

import java.util.concurrent.atomic.AtomicBoolean;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaLeg;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;

/** The application's handle on a managed connection. Closing it tells the container. */
final class SessionHandle implements MediaSession {
  private final MediaManagedConnection connection;
  private final MediaSession session;
  private final AtomicBoolean closed = new AtomicBoolean();

  SessionHandle(MediaManagedConnection connection, MediaSession session) {
    this.connection = connection;
    this.session = session;
  }

  @Override
  public MediaLeg addLeg(boolean ownPorts) throws MediaUnavailableException {
    return session.addLeg(ownPorts);
  }

  @Override
  public void expectListeners(boolean expected) {
    session.expectListeners(expected);
  }

  @Override
  public void setUrgency(Urgency urgency) {
    session.setUrgency(urgency);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      connection.closed(this);
    }
  }
}
