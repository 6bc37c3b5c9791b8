package org.tenfour.client;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.FloorCauses;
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
  private final FloorIndicator indicator;
  private final Consumer<FloorMessage> server;
  private final Consumer<ClientEvent> user;
  private final FloorDisplay display;
  private State state = State.HAS_NO_PERMISSION;
  private Timer retry = Timer.STOPPED;
  private CompletableFuture<Void> grant = new CompletableFuture<>();

  /** The request is in an INVITE that has had no answer, so T101 does not run yet. */
  private boolean inInvite;

  private boolean closed;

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
    this.indicator = negotiated.queueing() ? FloorIndicator.QUEUEING : new FloorIndicator(0);
    this.server = server;
    this.user = user;
    this.display = new FloorDisplay(call, clock, () -> state == State.HAS_PERMISSION, user);
  }

  State state() {
    return state;
  }

  /** An INVITE is about to ask for the floor, and the grant may beat its 200. */
  void expectImplicitRequest() {
    if (isFree()) {
      beginRequest();
      inInvite = true;
    }
  }

  /** Takes up the request that the INVITE carried, as the SDP answer left it (6.2.4.2.2). */
  void requestedImplicitly(FloorParameters answer) {
    if (closed) {
      return;
    }
    if (answer.granted() && isWaiting()) {
      granted(Optional.empty());
    } else if (answer.granted() && state == State.HAS_NO_PERMISSION) {
      sendRelease();
    } else if (inInvite || (isWaiting() && !answer.implicitRequest())) {
      request(0, answer.implicitRequest());
    }
  }

  /** Ends the wait for an INVITE that has failed. */
  void abandonImplicitRequest() {
    if (inInvite) {
      enter(State.HAS_NO_PERMISSION);
      denied("the request that asked for it failed");
    }
  }

  /** Completes when the floor is granted. Pressing again changes nothing. */
  CompletableFuture<Void> press(int priority) {
    if (isFree()) {
      beginRequest();
      if (display.forbidsRequests()) {
        enter(State.HAS_NO_PERMISSION);
        denied(FloorCauses.RECEIVE_ONLY);
      } else {
        request(priority, false);
      }
    }
    return grant;
  }

  void release() {
    if (!isFree()) {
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
    display.voiceReceived();
  }

  void receive(FloorMessage message) {
    if (message.ackRequired()) {
      server.accept(message.acknowledgement(ssrc, FloorField.FROM_PARTICIPANT));
    }
    switch (message.type()) {
      case GRANTED -> receiveGranted(message);
      case TAKEN -> receiveTaken(message);
      case IDLE -> receiveIdle(message);
      case RELEASE_MULTI_TALKER -> receiveTalkerStopped(message);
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
    closed = true;
    enter(State.HAS_NO_PERMISSION);
    display.close();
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

  private void receiveTaken(FloorMessage message) {
    if (!isWaiting() && !(state == State.HAS_PERMISSION && FloorDisplay.isShared(message))) {
      lose();
    }
    display.taken(message);
  }

  private void receiveIdle(FloorMessage message) {
    if (FloorDisplay.has(message, FloorIndicator.DUAL_FLOOR)) {
      receiveTalkerStopped(message);
      return;
    }
    if (state != State.PENDING_REQUEST) {
      lose();
    }
    display.idle();
  }

  /** One of several talkers has stopped, which changes nothing for the others or for the queue. */
  private void receiveTalkerStopped(FloorMessage message) {
    if (state == State.PENDING_RELEASE) {
      enter(State.HAS_NO_PERMISSION);
    }
    display.talkerStopped(message);
  }

  private void lose() {
    State before = state;
    enter(State.HAS_NO_PERMISSION);
    if (before == State.HAS_PERMISSION) {
      user.accept(new ClientEvent.FloorRevoked(call, "no speech reached the server in time"));
    } else if (before == State.QUEUED) {
      denied("the request is no longer queued");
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

  private void beginRequest() {
    enter(State.PENDING_REQUEST);
    grant = new CompletableFuture<>();
  }

  private void request(int priority, boolean alreadySent) {
    enter(State.PENDING_REQUEST);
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
    display.granted(limit);
    grant.complete(null);
  }

  private void denied(String reason) {
    user.accept(new ClientEvent.FloorDenied(call, reason));
    grant.completeExceptionally(new ClientException("floor denied: " + reason));
  }

  private boolean isFree() {
    return state == State.HAS_NO_PERMISSION || state == State.PENDING_RELEASE;
  }

  private boolean isWaiting() {
    return state == State.PENDING_REQUEST || state == State.QUEUED;
  }

  private void enter(State next) {
    retry.cancel();
    inInvite = false;
    state = next;
  }
}
