package org.tenfour.radio;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.RejectCause;

/**
 * The floor participant of one leg (TS 24.380 6.2.4). It never queues, since a radio cannot be told
 * to wait, and stale speech would only confuse.
 */
final class LegFloor {
  /** T100 and T101. */
  private static final Duration RETRY = Duration.ofMillis(500);

  /** C101 outlasts the grace of a talker who is being pre-empted. */
  private static final int C101 = 10;

  private static final int C100 = 4;

  /** Told what becomes of a request. */
  interface Requester {
    void granted();

    /** Denied, or revoked after the grant. */
    void stopped(RejectCause cause, boolean revoked);
  }

  private final Scheduler clock;
  private final int ssrc;
  private final Consumer<FloorMessage> server;
  private @Nullable Requester requester;
  private boolean permitted;
  private Timer retry = Timer.STOPPED;

  LegFloor(Scheduler clock, int ssrc, Consumer<FloorMessage> server) {
    this.clock = clock;
    this.ssrc = ssrc;
    this.server = server;
  }

  void request(UnaryOperator<FloorMessage> fields, Requester by) {
    requester = by;
    permitted = false;
    repeat(
        fields.apply(FloorMessage.of(FloorMessageType.REQUEST, ssrc)),
        C101,
        () -> {
          release();
          by.stopped(
              new RejectCause(RejectCause.OTHER.code(), "the floor server did not answer"), false);
        });
  }

  void release() {
    requester = null;
    permitted = false;
    repeat(FloorMessage.of(FloorMessageType.RELEASE, ssrc), C100, () -> {});
  }

  void receive(FloorMessage message) {
    if (message.ackRequired()) {
      server.accept(message.acknowledgement(ssrc, FloorField.FROM_PARTICIPANT));
    }
    Requester waiting = requester;
    FloorMessageType type = message.type();
    RejectCause cause = message.get(FloorField.REJECT_CAUSE).orElse(RejectCause.OTHER);
    if (waiting == null) {
      unasked(type);
    } else if (type == FloorMessageType.GRANTED && !permitted) {
      retry.cancel();
      permitted = true;
      waiting.granted();
    } else if (type == FloorMessageType.DENY && !permitted) {
      stop();
      waiting.stopped(cause, false);
    } else if (permitted && (type == FloorMessageType.REVOKE || endsEveryTurn(message))) {
      release();
      waiting.stopped(cause, true);
    }
  }

  void stop() {
    retry.cancel();
    requester = null;
    permitted = false;
  }

  static boolean isShared(FloorMessage message) {
    return message
        .get(FloorField.INDICATOR)
        .filter(
            bits -> bits.has(FloorIndicator.DUAL_FLOOR) || bits.has(FloorIndicator.MULTI_TALKER))
        .isPresent();
  }

  private static boolean endsEveryTurn(FloorMessage message) {
    return message.type() == FloorMessageType.IDLE
        ? message
            .get(FloorField.INDICATOR)
            .filter(bits -> bits.has(FloorIndicator.DUAL_FLOOR))
            .isEmpty()
        : message.type() == FloorMessageType.TAKEN && !isShared(message);
  }

  private void unasked(FloorMessageType type) {
    switch (type) {
      // Nobody else could talk until the server's T1 ran out.
      case GRANTED, REVOKE -> release();
      case IDLE, TAKEN, RELEASE_MULTI_TALKER -> retry.cancel();
      default -> {}
    }
  }

  private void repeat(FloorMessage message, int tries, Runnable unanswered) {
    retry.cancel();
    server.accept(message);
    retry =
        clock.after(RETRY, tries == 1 ? unanswered : () -> repeat(message, tries - 1, unanswered));
  }
}
