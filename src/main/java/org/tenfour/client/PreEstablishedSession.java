package org.tenfour.client;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.client.sip.Dialog;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.CallControl;
import org.tenfour.wire.floor.CallControl.Acknowledge;
import org.tenfour.wire.floor.CallControl.Connect;
import org.tenfour.wire.floor.CallControl.Disconnect;
import org.tenfour.wire.floor.CallControlCodec;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sdp.Speech;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;

/**
 * A pre-established session, from its INVITE to its end (TS 24.379 8, TS 24.380 9.2). It carries
 * one call at a time, which then hears what the dialog's requests say.
 */
final class PreEstablishedSession implements Negotiator, CallSession.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(PreEstablishedSession.class);

  final MediaEnd media;
  final CallSession session;
  final Dialog dialog;

  /** The SSRC by which the server knows the ports again when a NAT has moved them. */
  final int ssrc = ThreadLocalRandom.current().nextInt();

  /** Completes, with the reason in words, however the session ends. */
  final CompletableFuture<String> ended = new CompletableFuture<>();

  private final Line line;
  private final Predicate<Connect> invited;
  private String identity = "";
  private @Nullable SessionDescription remote;
  private @Nullable SessionUse use;

  /** The call that was left last, until the server has answered that. */
  private @Nullable SessionUse leaving;

  /** The predicate takes an incoming call, or says no. */
  PreEstablishedSession(Line line, Predicate<Connect> invited) throws IOException {
    this.line = line;
    this.invited = invited;
    media = new MediaEnd(line, this::receive);
    dialog = line.dialog();
    session = new CallSession(line, dialog, this, this, this::end);
  }

  CompletableFuture<Void> start() {
    return session
        .invite(invite -> Line.with(Line.requiringMcptt(invite), offer(false).toPart()))
        .outcome()
        .thenCompose(
            outcome ->
                !ended.isDone() && session.lengthen(outcome.response())
                    ? start()
                    : answered(outcome));
  }

  String identity() {
    return identity;
  }

  SessionDescription remote() {
    return Objects.requireNonNull(remote);
  }

  boolean isFree() {
    return remote != null && use == null && leaving == null && !ended.isDone();
  }

  void occupy(SessionUse next) {
    use = next;
  }

  void leaving(SessionUse left, CompletableFuture<Void> answered) {
    leaving = left;
    Futures.then(answered, (done, failure) -> leaving = left.equals(leaving) ? null : leaving);
  }

  void vacate(SessionUse over) {
    if (!over.equals(use)) {
      return;
    }
    use = null;
    session.forgetTransfer();
    if (ended.isDone()) {
      return;
    }
    connect(remote());
    // A hold is the session's, and would outlast its call.
    if (media.local().flatMap(SessionDescription::speech).filter(Speech::listening).isEmpty()) {
      line.unattended(
          session.reinvite(
              invite -> Line.with(invite, offer(false).toPart()), outcome -> Futures.done()));
    }
  }

  /** Never fails. */
  CompletableFuture<Void> release() {
    CompletableFuture<Void> released =
        remote == null || ended.isDone() ? Futures.done() : session.bye();
    end("hung up");
    return released;
  }

  /** Frees everything, and sends nothing. */
  void end(String reason) {
    if (ended.complete(reason)) {
      if (use != null) {
        use.end("the pre-established session is over: " + reason);
      }
      session.stop(new ClientException("the pre-established session is over: " + reason));
      media.close();
    }
  }

  @Override
  public boolean accepts(SessionDescription description) {
    return CallMedia.isUsable(description);
  }

  @Override
  public String needs() {
    return "AMR-WB and floor control";
  }

  @Override
  public SessionDescription offer(boolean implicitRequest) {
    FloorParameters wanted = CallMedia.wanted(implicitRequest);
    Optional<SessionDescription> last = media.local();
    return inCall()
        .map(call -> call.offer(implicitRequest))
        .orElseGet(
            () ->
                media.describe(
                    end ->
                        last.map(sent -> sent.reoffer(end, wanted))
                            .orElseGet(() -> SessionDescription.offer(end, wanted))));
  }

  @Override
  public SessionDescription answer(SessionDescription offer) {
    return inCall()
        .map(call -> call.answer(offer))
        .orElseGet(
            () ->
                media.describe(
                    end ->
                        offer.answer(
                            end, offer.floor().orElseThrow().parameters().withoutRequest())));
  }

  @Override
  public void connect(SessionDescription description) {
    remote = description;
    media.voice.connect(description.speech().orElseThrow().address(), datagram -> {});
    media.connectFloor(description.floor().orElseThrow().address(), datagram -> {});
    inCall().ifPresentOrElse(call -> call.connect(description), () -> media.keepAlive(ssrc));
  }

  @Override
  public void modified(SipMessage request, McpttInfo info) {
    if (use != null) {
      use.priority.modified(request, info);
    }
  }

  @Override
  public void informed(McpttInfo info) {
    if (use != null) {
      use.informed(info);
    }
  }

  @Override
  public String released(Optional<String> reason) {
    return "ended by the server";
  }

  private Optional<CallMedia> inCall() {
    return Optional.ofNullable(use).flatMap(SessionUse::media);
  }

  private CompletableFuture<Void> answered(Offer.Outcome outcome) {
    SipMessage ok = RequestRefusedException.check("pre-established session", outcome.response());
    if (ended.isDone()) {
      return session.bye();
    }
    session.accepted(ok);
    identity = ok.value("Contact").map(HeaderValue::value).orElse("");
    if (outcome.remote().isEmpty() || identity.isEmpty()) {
      session.drop("the server's answer lacks a Contact, AMR-WB or floor control");
      throw new ClientException("the pre-established session is over: " + ended.join());
    }
    connect(outcome.remote().get());
    return Futures.done();
  }

  private void receive(ByteBuffer datagram) {
    try {
      for (CallControl message : CallControlCodec.read(datagram)) {
        if (message instanceof Connect connect) {
          acknowledge(
              connect.ackRequired(),
              take(connect) ? Acknowledge.ACCEPTED : Acknowledge.NOT_ACCEPTED);
        } else if (message instanceof Disconnect disconnect) {
          acknowledge(disconnect.ackRequired(), Acknowledge.ACCEPTED);
          Optional.ofNullable(use).ifPresent(current -> current.disconnected(disconnect));
        }
      }
    } catch (MalformedException e) {
      LOG.debug("Dropped a call control message: {}", e.getMessage());
    }
  }

  private void acknowledge(boolean required, int reason) {
    if (required) {
      media.floor.send(CallControlCodec.write(new Acknowledge(reason), ssrc));
    }
  }

  private boolean take(Connect connect) {
    SessionUse current = use;
    if (current != null && current.isNamedBy(connect.session())) {
      return true;
    }
    if (connect.inviting().isEmpty() || connect.inviting().equals(line.options().id().uri())) {
      if (current != null && current.isAsking()) {
        current.connected(connect);
        return true;
      }
    }
    // It answers a request that was withdrawn, or is the repeat for a call that was left.
    if (connect.inviting().isEmpty() || (leaving != null && leaving.isNamedBy(connect.session()))) {
      return false;
    }
    // The Disconnects of the last call were lost. A REFER that this has crossed will be refused.
    if (current != null && !current.isAsking()) {
      current.end("ended by the server");
    }
    return invited.test(connect);
  }
}
