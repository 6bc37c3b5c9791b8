package org.tenfour.client;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.voice.Watchdog;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.sdp.FloorParameters;

/**
 * The floor participant (TS 24.380 6.2.4). A user who is still pressing has confirmed a grant that
 * comes from the queue, so T132 is never needed.
 */
final class FloorParticipant {
  /** T100, T101 and T104. */
  private static final Duration RETRY = Duration.ofSeconds(1);

  /** C100, C101 and C104. */
  private static final int ATTEMPTS = 3;

  private static final Duration T103 = Duration.ofSeconds(4);

  enum State {
    HAS_NO_PERMISSION,
    PENDING_REQUEST,
    QUEUED,
    HAS_PERMISSION,
    PENDING_RELEASE
  }

  private final Call call;
  private final Scheduler clock;
  private final int ssrc;
  private final FloorParameters negotiated;
  private final FloorIndicator indicator;
  private final Consumer<FloorMessage> server;
  private final Consumer<ClientEvent> user;
  private final Watchdog t103;
  private State state = State.HAS_NO_PERMISSION;
  private Timer retry = Timer.STOPPED;
  private CompletableFuture<Void> grant = new CompletableFuture<>();
  private @Nullable ClientEvent shown;

  FloorParticipant(
      Call call,
      Scheduler clock,
      int ssrc,
      FloorParameters negotiated,
      Consumer<FloorMessage> server,
      Consumer<ClientEvent> user) {
    this.call = call;
    this.clock = clock;
    this.ssrc = ssrc;
    this.negotiated = negotiated;
    this.indicator =
        negotiated.queueing()
            ? FloorIndicator.NORMAL.and(FloorIndicator.QUEUEING)
            : FloorIndicator.NORMAL;
    this.server = server;
    this.user = user;
    this.t103 = new Watchdog(clock, () -> show(new ClientEvent.FloorIdle(call)));
  }

  State state() {
    return state;
  }

  /** Takes up the request that the INVITE carried, as the SDP answer left it (6.2.4.2.2). */
  void requestedImplicitly() {
    if (negotiated.granted()) {
      granted(Optional.empty());
    } else {
      request(0, negotiated.implicitRequest());
    }
  }

  /** Completes when the floor is granted. Pressing again changes nothing. */
  CompletableFuture<Void> press(int priority) {
    if (state == State.HAS_NO_PERMISSION || state == State.PENDING_RELEASE) {
      request(priority, false);
    }
    return grant;
  }

  void release() {
    if (state != State.HAS_NO_PERMISSION && state != State.PENDING_RELEASE) {
      sendRelease();
      grant.completeExceptionally(new ClientException("released before the floor was granted"));
    }
  }

  void askQueuePosition() {
    if (state == State.QUEUED) {
      FloorMessage request = FloorMessage.of(FloorMessageType.QUEUE_POSITION_REQUEST, ssrc);
      server.accept(request);
      repeat(
          request,
          1,
          () -> {
            sendRelease();
            denied("the server did not answer");
          });
    }
  }

  void voiceReceived() {
    if (state == State.PENDING_RELEASE) {
      enter(State.HAS_NO_PERMISSION);
    }
    if (shown instanceof ClientEvent.FloorTaken) {
      t103.restart(T103);
    }
  }

  void receive(FloorMessage message) {
    if (message.ackRequired()) {
      server.accept(message.acknowledgement(ssrc, FloorField.FROM_PARTICIPANT));
    }
    switch (message.type()) {
      case GRANTED -> receiveGranted(message);
      case TAKEN, IDLE -> receiveTakenOrIdle(message);
      case QUEUE_POSITION_INFO -> receiveQueuePosition(message);
      case DENY -> {
        if (isWaiting()) {
          enter(State.HAS_NO_PERMISSION);
          denied(FloorCauses.ofDeny(message));
        }
      }
      case REVOKE -> receiveRevoke(message);
      default -> {}
    }
  }

  void close(ClientException cause) {
    enter(State.HAS_NO_PERMISSION);
    t103.stop();
    grant.completeExceptionally(cause);
  }

  private void receiveGranted(FloorMessage message) {
    if (isWaiting()) {
      granted(message.get(FloorField.DURATION).map(Duration::ofSeconds));
    } else if (state == State.HAS_NO_PERMISSION) {
      // The user has given up. Nobody else could talk until the server's T1 ran out.
      sendRelease();
    }
  }

  private void receiveTakenOrIdle(FloorMessage message) {
    boolean dualFloor =
        message.get(FloorField.INDICATOR).filter(i -> i.has(FloorIndicator.DUAL_FLOOR)).isPresent();
    if (dualFloor && state == State.HAS_PERMISSION) {
      return;
    }
    boolean idle = message.type() == FloorMessageType.IDLE;
    State before = state;
    if (before != State.PENDING_REQUEST && (idle || before != State.QUEUED)) {
      enter(State.HAS_NO_PERMISSION);
    }
    if (before == State.HAS_PERMISSION) {
      user.accept(new ClientEvent.FloorRevoked(call, "no speech reached the server in time"));
    } else if (before == State.QUEUED && idle) {
      denied("the request is no longer queued");
    }
    if (idle) {
      t103.stop();
      show(new ClientEvent.FloorIdle(call));
    } else {
      t103.restart(T103);
      show(new ClientEvent.FloorTaken(call, message.get(FloorField.GRANTED_PARTY)));
    }
  }

  private void receiveQueuePosition(FloorMessage message) {
    Optional<QueueInfo> info = message.get(FloorField.QUEUE_INFO);
    if (isWaiting() && info.isPresent()) {
      if (info.get().position() == QueueInfo.NOT_QUEUED) {
        enter(State.HAS_NO_PERMISSION);
        denied("the request is no longer queued");
      } else {
        enter(State.QUEUED);
        user.accept(new ClientEvent.FloorQueued(call, info.get().position()));
      }
    }
  }

  private void receiveRevoke(FloorMessage message) {
    if (state == State.HAS_PERMISSION) {
      sendRelease();
      user.accept(new ClientEvent.FloorRevoked(call, FloorCauses.ofRevoke(message)));
    } else if (state == State.HAS_NO_PERMISSION) {
      // The server still counts us as sending, and repeats itself until it hears a release.
      sendRelease();
    }
  }

  private void request(int priority, boolean alreadySent) {
    enter(State.PENDING_REQUEST);
    grant = new CompletableFuture<>();
    FloorMessage request = FloorMessage.of(FloorMessageType.REQUEST, ssrc);
    if (priority > 0) {
      request = request.with(FloorField.PRIORITY, priority);
    }
    request = request.with(FloorField.INDICATOR, indicator);
    if (!alreadySent) {
      server.accept(request);
    }
    repeat(
        request,
        1,
        () -> {
          enter(State.HAS_NO_PERMISSION);
          denied("the server did not answer");
        });
  }

  private void sendRelease() {
    enter(State.PENDING_RELEASE);
    FloorMessage release =
        FloorMessage.of(FloorMessageType.RELEASE, ssrc).with(FloorField.INDICATOR, indicator);
    server.accept(release);
    repeat(release, 1, () -> enter(State.HAS_NO_PERMISSION));
  }

  private void repeat(FloorMessage message, int sent, Runnable unanswered) {
    retry.cancel();
    Runnable again =
        () -> {
          server.accept(message);
          repeat(message, sent + 1, unanswered);
        };
    retry = clock.after(RETRY, sent < ATTEMPTS ? again : unanswered);
  }

  private void granted(Optional<Duration> limit) {
    enter(State.HAS_PERMISSION);
    t103.stop();
    show(new ClientEvent.FloorGranted(call, limit), true);
    grant.complete(null);
  }

  private void denied(String reason) {
    user.accept(new ClientEvent.FloorDenied(call, reason));
    grant.completeExceptionally(new ClientException("floor denied: " + reason));
  }

  /** The server repeats Floor Idle and Floor Taken; the user hears only of changes. */
  private void show(ClientEvent floor) {
    show(floor, !floor.equals(shown));
  }

  private void show(ClientEvent floor, boolean news) {
    shown = floor;
    if (news) {
      user.accept(floor);
    }
  }

  private boolean isWaiting() {
    return state == State.PENDING_REQUEST || state == State.QUEUED;
  }

  private void enter(State next) {
    retry.cancel();
    state = next;
  }
}
