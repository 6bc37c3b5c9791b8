package org.tenfour.location;

import org.tenfour.registration.Binding;
import org.tenfour.wire.mime.Body;

/** Sends a MESSAGE, and returns at once. Declared here because the call roles use this package. */
public interface LocationMessenger {
  void send(Binding client, Body body);
}
