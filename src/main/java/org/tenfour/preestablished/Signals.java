package org.tenfour.preestablished;

import java.time.Duration;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.MediaAnchor;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.CallControl;
import org.tenfour.wire.floor.CallControl.Acknowledge;
import org.tenfour.wire.floor.CallControl.Connect;
import org.tenfour.wire.floor.CallControl.Disconnect;

/**
 * Repeats Connect and Disconnect until they are acknowledged (TS 24.380 9.3.2). An Acknowledge does
 * not say what it answers, so one message is open at a time.
 */
final class Signals {
  /** Stands for the Reason Code of an Acknowledge that never came. */
  static final int SILENCE = -1;

  /** A timer and its counter. */
  record Patience(Duration interval, int attempts) {}

  private final MediaAnchor anchor;
  private final Scheduler timers;
  private final Patience forConnect;
  private final Patience forDisconnect;

  private @Nullable CallControl open;
  private IntConsumer outcome = reason -> {};
  private int sent;
  private Timer timer = Timer.STOPPED;

  /** A Connect that waits for the end of the last call's release. */
  private @Nullable Runnable next;

  Signals(MediaAnchor anchor, Scheduler timers, Patience forConnect, Patience forDisconnect) {
    this.anchor = anchor;
    this.timers = timers;
    this.forConnect = forConnect;
    this.forDisconnect = forDisconnect;
  }

  /** The consumer gets the Reason Code, unless the call ends first. */
  void connect(Connect message, IntConsumer answered) {
    if (open instanceof Disconnect) {
      next = () -> start(message, forConnect, answered);
      sendHeld(); // no call waits for an INFO
    } else {
      start(message, forConnect, answered);
    }
  }

  void disconnect(Disconnect message) {
    if (next == null) {
      start(message, forDisconnect, reason -> {});
    }
    next = null;
  }

  /** As {@link #disconnect}, but nothing is sent until the returned task runs or T56 has passed. */
  Runnable hold(Disconnect message) {
    if (next == null) {
      timer.cancel();
      open = message;
      sent = 0;
      timer = timers.after(forDisconnect.interval(), this::sendHeld);
    }
    next = null;
    return () -> {
      if (message.equals(open)) {
        sendHeld();
      }
    };
  }

  private void sendHeld() {
    if (open != null && sent == 0) {
      start(open, forDisconnect, reason -> {});
    }
  }

  /** Whether the client may yet take a Connect for the start of a call. */
  boolean isConnecting() {
    return open instanceof Connect || next != null;
  }

  /** The client has shown by SIP that it is in no call. */
  void stop() {
    timer.cancel();
    open = null;
    next = null;
  }

  void settle(int reason) {
    if (open == null || sent == 0) {
      return;
    }
    // Without the Connect, the client has thrown away what followed it.
    if (open instanceof Connect && sent > 1 && reason == Acknowledge.ACCEPTED) {
      anchor.repeatFloorState();
    }
    Runnable waiting = next;
    stop();
    outcome.accept(reason);
    if (waiting != null) {
      waiting.run();
    }
  }

  private void start(CallControl message, Patience patience, IntConsumer answered) {
    timer.cancel();
    open = message;
    outcome = answered;
    sent = 0;
    send(message, patience);
  }

  private void send(CallControl message, Patience patience) {
    if (sent++ == patience.attempts()) {
      settle(SILENCE);
    } else {
      timer = timers.after(patience.interval(), () -> send(message, patience));
      anchor.send(message);
    }
  }
}
