package org.tenfour.container.engine;

import java.util.concurrent.Executor;
import javax.servlet.sip.SipApplicationSession;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.time.Workers;

/** The engine's own asynchronous work takes the lock but does not keep submission order. */
record LockedWork(SipContext application, Workers workers) implements SessionWork {
  @Override
  public Executor executorFor(SipApplicationSession facade) {
    MobicentsSipApplicationSession session =
        application
            .getSipManager()
            .getSipApplicationSession(((MobicentsSipApplicationSession) facade).getKey(), false);
    Executor serial = workers.serial();
    return task ->
        serial.execute(
            () -> {
              int depth = SessionLocks.depth();
              SessionLocks.enter(session);
              try {
                task.run();
              } finally {
                SessionLocks.unwindTo(depth);
              }
            });
  }
}
