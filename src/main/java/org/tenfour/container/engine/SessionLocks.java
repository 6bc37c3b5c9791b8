package org.tenfour.container.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.Lock;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;

/**
 * One thread at a time in each application session. The engine nests its enter and exit calls (for
 * instance when a servlet invalidates a session), so each pair is a frame and the locks are
 * reentrant. The engine's own semaphore is not reentrant and is left unused.
 */
final class SessionLocks {
  private static final ThreadLocal<Deque<List<Lock>>> FRAMES =
      ThreadLocal.withInitial(ArrayDeque::new);

  private SessionLocks() {}

  static void enter(MobicentsSipApplicationSession session) {
    List<Lock> frame = new ArrayList<>(2);
    if (session instanceof Sessions.LockableSession lockable) {
      lockable.lock.lock();
      frame.add(lockable.lock);
    }
    FRAMES.get().push(frame);
  }

  /**
   * A callback created or looked up another session: hold it until the callback ends, if it is free
   * (a new one always is). Waiting here could deadlock two calls that look each other up.
   */
  static void adopt(MobicentsSipApplicationSession session) {
    List<Lock> frame = FRAMES.get().peek();
    if (frame != null
        && session instanceof Sessions.LockableSession lockable
        && lockable.lock.tryLock()) {
      frame.add(lockable.lock);
    }
  }

  static void exit() {
    List<Lock> frame = FRAMES.get().poll();
    if (frame != null) {
      frame.forEach(Lock::unlock);
    }
  }

  static int depth() {
    return FRAMES.get().size();
  }

  /** Some of the engine's error paths enter without leaving. */
  static void unwindTo(int depth) {
    while (depth() > depth) {
      exit();
    }
  }
}
