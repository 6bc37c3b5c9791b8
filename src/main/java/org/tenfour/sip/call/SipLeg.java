package org.tenfour.sip.call;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Notice;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.floor.Urgency;
import org.tenfour.participating.Vetting;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * An INVITE dialog with a client or a partner, as a participant. A subclass sets the dialog up from
 * one side; from then on both are alike. All but the methods of {@link Participant} run on the
 * dialog.
 */
abstract class SipLeg implements Participant {

  enum State {
    /** The first INVITE has no final response. */
    EARLY,
    /** Our 200 to it waits for its ACK. */
    ANSWERED,
    CONFIRMED,
    /** Our BYE waits for its response. */
    CLOSING,
    GONE
  }

  final Legs shared;
  final Dialog dialog;
  final Face face;
  final Renegotiation changes;

  /** The far end times the silence of a private call, so it must know of a hold. */
  boolean passesHold;

  State state = State.EARLY;
  Urgency urgency = Urgency.NORMAL;

  private final Party party;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final PriorityCorrection correction = new PriorityCorrection(this);
  private @Nullable Notice infoAfterAck;
  private int openInfos;
  private CompletableFuture<Void> infosAnswered = CompletableFuture.completedFuture(null);
  private volatile boolean engaged;
  private @Nullable Seat seat;
  private String contact = "";
  private @Nullable String addressee;
  private Timer deadline = Timer.STOPPED;

  /** For the body of our BYE. */
  private McpttInfo parting = McpttInfo.EMPTY;

  SipLeg(Legs shared, Dialog dialog, Face face, Party party, boolean behindNat) {
    this.face = face;
    this.shared = shared;
    this.dialog = dialog;
    this.party = party;
    changes = new Renegotiation(this, behindNat);
  }

  @Override
  public final Party party() {
    return party;
  }

  @Override
  public final boolean engaged() {
    return engaged;
  }

  @Override
  public final CompletionStage<Void> ended() {
    return ended;
  }

  @Override
  public final void release() {
    dialog.execute(this::hangUp);
  }

  @Override
  public final void release(McpttInfo said) {
    dialog.execute(
        () -> {
          parting = said;
          hangUp();
        });
  }

  @Override
  public final void announce(Notice notice, Urgency next) {
    dialog.execute(
        () -> {
          urgency = next;
          changes.reinvite(notice, next);
        });
  }

  @Override
  public final void knows(Urgency next) {
    dialog.execute(
        () -> {
          urgency = next;
          changes.dropNotices();
        });
  }

  @Override
  public final void inform(Notice notice) {
    dialog.execute(
        () -> {
          infoAfterAck = notice;
          if (infosAnswered.isDone()) {
            infosAnswered = new CompletableFuture<>();
          }
          if (state == State.CONFIRMED && changes.hasAnswered()) {
            sendInfo();
          }
        });
  }

  @Override
  public final CompletionStage<Void> informed() {
    return drained().thenComposeAsync(done -> infosAnswered, dialog);
  }

  @Override
  public final CompletionStage<Optional<String>> nameDialog() {
    Notice notice = Notice.EMPTY.with(McpttParam.TRANSFER_ANNOUNCED_IND, true);
    return CompletableFuture.supplyAsync(
            () ->
                changes.announceTransfer(
                    addressee == null
                        ? notice.with(McpttParam.REQUEST_URI, party.user().uri())
                        : speakingFor(notice)),
            dialog)
        .thenCompose(stage -> stage);
  }

  /** Completes when what has been asked of the leg so far is done. */
  final CompletableFuture<Void> drained() {
    return CompletableFuture.runAsync(() -> {}, dialog);
  }

  /** Ends the leg before the first INVITE has its final response. */
  abstract void abandon();

  /** As {@link #hangUp}, but whoever still waits for an answer is given this one. */
  abstract void giveUp(Refusal why);

  final void take(Seat given) {
    seat = given;
    dialog.ownedBy(this);
    shared.keep(this);
  }

  final void engage() {
    engaged = true;
  }

  final Seat seat() {
    return Objects.requireNonNull(seat);
  }

  final boolean hasEnded() {
    return ended.isDone();
  }

  final void belongTo(SessionId session) {
    contact = face.contact(session);
  }

  /** Makes this a leg to the controlling function of a partner's group. */
  final void speakFor(GroupId called) {
    addressee = called.uri();
  }

  /** Makes this a leg to the controlling function of a private call with this user. */
  final void speakTo(McpttId other) {
    addressee = other.uri();
    passesHold = true;
  }

  /** Names the group and the sender, as a request to a controlling function must. */
  final Notice speakingFor(Notice notice) {
    Notice addressed = notice.with(McpttParam.REQUEST_URI, Objects.requireNonNull(addressee));
    return party.focus()
        ? addressed.with(McpttParam.CALLING_GROUP_ID, party.group())
        : addressed.with(McpttParam.CALLING_USER_ID, party.user());
  }

  /** The headers of each INVITE, UPDATE and 2xx to one. */
  final void identify(SipServletMessage message) {
    dialog.setContact(message, contact);
    message.setHeader("Allow", Headers.ALLOW);
    assertIdentity(message);
  }

  private void assertIdentity(SipServletMessage message) {
    message.setHeader("P-Asserted-Identity", "<" + face.identity() + ">");
  }

  /** Gives an SDP answer: to be sent in the 200, unless a correction of priority has carried it. */
  final void answer(
      SipServletRequest request,
      SessionDescription description,
      Sequel sequel,
      Consumer<Optional<SessionDescription>> ok) {
    if (PriorityCorrection.isDue(request, sequel)) {
      correction.start(request, description, () -> ok.accept(Optional.empty()));
    } else {
      ok.accept(Optional.of(description));
    }
  }

  /** The 200 to an INVITE or UPDATE. */
  final SipServletResponse success(
      SipServletRequest request,
      Optional<SessionDescription> description,
      SessionTimer.Agreement agreed,
      Sequel sequel) {
    if (sequel.urgency() == Urgency.EMERGENCY || urgency == Urgency.EMERGENCY) {
      shared.requests.accepted(request, this);
    }
    SipServletResponse ok = request.createResponse(200);
    identify(ok);
    changes.timer.confirm(ok, agreed);
    description.ifPresent(sdp -> Headers.setBody(ok, Body.of(sdp.toPart())));
    if (sequel.info() != null) {
      infoAfterAck = sequel.info().equals(Notice.EMPTY) ? infoAfterAck : sequel.info();
      shared.responses.warn(ok, Warning.INFO_PENDING.text());
    }
    return ok;
  }

  private void sendInfo() {
    if (infoAfterAck != null && !hasEnded() && InfoRequests.send(dialog, infoAfterAck)) {
      openInfos++;
    }
    infoAfterAck = null;
  }

  /** Only a server has anything to say by INFO. */
  private void onInfo(SipServletRequest info) {
    if (!face.toPartner()) {
      throw new Refusal(469, "no info package is taken from a client")
          .with("Recv-Info", "")
          .exception();
    }
    seat().inform(InfoRequests.read(info));
    shared.responses.send(info.createResponse(200));
  }

  void onPrack(SipServletRequest prack) {
    correction.onPrack(prack);
  }

  /** A request inside the dialog, other than ACK and CANCEL. */
  final void onRequest(SipServletRequest request) {
    dialog.authenticate(request);
    switch (request.getMethod()) {
      case "BYE" -> onBye(request);
      case "INVITE", "UPDATE" -> changes.onRequest(request);
      case "PRACK" -> onPrack(request);
      case "INFO" -> onInfo(request);
      case "OPTIONS" -> shared.responses.send(request.createResponse(200));
      default ->
          throw new Refusal(405, "the method is not supported in a call")
              .with("Allow", Headers.ALLOW)
              .exception();
    }
  }

  /**
   * TS 24.379 6.3.2.1.6. The call hears of it first, so that a call straight after is a new one.
   */
  private void onBye(SipServletRequest bye) {
    McpttInfo said = Vetting.ofBye(() -> Headers.info(Headers.body(bye)));
    leave(own -> own.leave(said));
    changes.stop();
    shared.responses.send(bye.createResponse(200));
    if (state == State.EARLY) {
      abandon();
    } else {
      close();
    }
  }

  void onAck(SipServletRequest ack) {
    sendInfo();
    changes.onAck(ack);
  }

  void onCancel() {
    correction.stop();
    changes.onCancel();
  }

  /** RFC 3261 13.3.1.4. */
  final void onNoAck() {
    if (state == State.ANSWERED || state == State.CONFIRMED) {
      sendBye();
    }
  }

  void onResponse(SipServletResponse response) {
    switch (response.getMethod()) {
      case "BYE" -> {
        if (response.getStatus() >= 200) {
          close();
        }
      }
      case "INFO" -> {
        if (response.getStatus() >= 200 && --openInfos == 0 && infoAfterAck == null) {
          infosAnswered.complete(null);
        }
      }
      case "INVITE", "UPDATE" -> {
        if (correction.awaits(response)) {
          correction.onResponse(response);
        } else {
          changes.onResponse(response);
        }
      }
      default -> {}
    }
  }

  /** Ends the leg from the server's side, by whatever its state allows. */
  final void hangUp() {
    leave();
    switch (state) {
      case EARLY -> abandon();
      case CONFIRMED -> sendBye();
      // A BYE must not overtake the 200 (RFC 3261 15), so the ACK or its time-out sends it.
      case ANSWERED, CLOSING, GONE -> {}
    }
  }

  /** TS 24.379 6.3.2.2.8.1. */
  final void sendBye() {
    leave();
    changes.stop();
    state = State.CLOSING;
    within(this::close);
    try {
      SipServletRequest bye = dialog.request("BYE");
      assertIdentity(bye);
      if (!parting.equals(McpttInfo.EMPTY)) {
        Headers.setBody(bye, Body.of(parting.toPart()));
      }
      if (!dialog.send(bye)) {
        close();
      }
    } catch (IllegalStateException e) {
      close(); // the container has ended the dialog already
    }
  }

  /** Does this unless something else moves the leg on within a transaction's time. */
  final void within(Runnable otherwise) {
    deadline.cancel();
    deadline = dialog.timers().after(Dialog.TRANSACTION_TIMEOUT, otherwise);
  }

  final void confirm() {
    deadline.cancel();
    state = State.CONFIRMED;
    if (hasEnded()) {
      sendBye();
    }
  }

  /** The other side no longer knows the dialog. For a partner, that is none of its user's doing. */
  final void onForgotten() {
    if (face.toPartner()) {
      leave(Seat::lose);
    }
    hangUp();
  }

  final void leave() {
    leave(Seat::leave);
  }

  /** Tells the call, once. */
  private void leave(Consumer<Seat> how) {
    correction.stop();
    if (ended.complete(null) && seat != null) {
      how.accept(seat);
    }
  }

  final void close() {
    leave();
    state = State.GONE;
    deadline.cancel();
    changes.stop();
    dialog.end();
  }
}
