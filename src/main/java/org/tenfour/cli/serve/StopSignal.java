package org.tenfour.cli.serve;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.slf4j.LoggerFactory;

/**
 * SIGTERM and Ctrl-C as a request to stop. Left to itself the JVM exits with 143, which a service
 * manager reports as a failure.
 */
public final class StopSignal {
  private final Semaphore received = new Semaphore(0);

  private StopSignal() {}

  /** From now on neither signal ends the JVM: the caller must await, and then exit. */
  public static StopSignal install() {
    StopSignal stop = new StopSignal();
    try {
      // By reflection, since javac warns of this class and has no way to be told that it is meant.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle release =
          MethodHandles.publicLookup()
              .bind(stop.received, "release", MethodType.methodType(void.class));
      Object onSignal =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(release, 0, signal));
      for (String name : List.of("TERM", "INT")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), onSignal);
      }
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(StopSignal.class).debug("Signals are left to the shutdown hook", e);
    }
    return stop;
  }

  public void await() {
    received.acquireUninterruptibly();
  }
}
