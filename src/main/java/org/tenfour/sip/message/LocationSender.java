package org.tenfour.sip.message;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.location.LocationMessenger;
import org.tenfour.participating.Messenger;
import org.tenfour.registration.Binding;
import org.tenfour.wire.mime.Body;

/** Location messages leave in line with all the others to a user. */
@Singleton
public final class LocationSender implements LocationMessenger {
  private final Messenger messenger;

  @Inject
  LocationSender(Messenger messenger) {
    this.messenger = messenger;
  }

  @Override
  public void send(Binding client, Body body) {
    messenger.send(client, body);
  }
}
