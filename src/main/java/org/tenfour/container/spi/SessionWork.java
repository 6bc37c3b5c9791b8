package org.tenfour.container.spi;

import java.util.concurrent.Executor;
import javax.servlet.sip.SipApplicationSession;

/** Lets a timer or another call act on a session as safely as a servlet callback does. */
public interface SessionWork {
  /** A new executor whose tasks run later, in order, holding the session's lock. */
  Executor executorFor(SipApplicationSession session);
}
