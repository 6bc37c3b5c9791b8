package org.tenfour.preestablished;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaAnchor;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.RemoteMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.wire.floor.CallControl.Disconnect;
import org.tenfour.wire.floor.CallControl.Identity;
import org.tenfour.wire.floor.CallControl.Kind;
import org.tenfour.wire.floor.CallControl.Streams;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;

/**
 * One pre-established session. To its SIP dialog it is a seat that lasts; to each call on it, a
 * participant whose media is the anchor. Its own executor owns its state.
 */
public final class Session implements Seat {
  /**
   * What the client's INVITE has settled.
   *
   * @param binding the registration with which the session ends
   * @param callId of the dialog, for a REFER's Target-Dialog
   * @param service the participating function's identity
   */
  public record Setup(
      Binding binding,
      String callId,
      String service,
      MediaTerms terms,
      Streams streams,
      Urgency resourcePriority) {}

  final Executor owner;
  final Participant dialog;
  final MediaAnchor anchor;
  final Signals signals;
  final Setup setup;

  private final SessionId id = SessionId.random();
  private final PreEstablishedSessions all;
  private volatile MediaTerms terms;
  private volatile @Nullable SessionCall call;
  private volatile boolean over;

  /** A Connect went unanswered, and the client has not shown since that the session still works. */
  private volatile boolean silent;

  Session(PreEstablishedSessions all, Setup setup, Participant dialog)
      throws MediaUnavailableException {
    this.all = all;
    this.setup = setup;
    this.dialog = dialog;
    terms = setup.terms();
    owner = all.workers.serial();
    anchor = all.media.openAnchor(answer -> acknowledged(answer.reason()));
    signals = new Signals(anchor, all.clock.on(owner), all.forConnect, all.forDisconnect);
    anchor.connect(terms.media());
  }

  public SessionId id() {
    return id;
  }

  public String callId() {
    return setup.callId();
  }

  /** What the Resource-Priority of the client's INVITE stands for. */
  public Urgency resourcePriority() {
    return setup.resourcePriority();
  }

  /** What the 200 to the client's INVITE says. There is no floor yet to grant. */
  public Admission admission() {
    FloorParameters asked = setup.terms().floor();
    return new Admission(
        id,
        anchor.local(),
        new FloorParameters(asked.queueing(), asked.priority(), asked.implicitRequest(), false),
        List.of(),
        false,
        Sequel.NONE,
        McpttInfo.EMPTY);
  }

  /**
   * The caller that a REFER makes of the client. The floor is granted by a message, since no SDP
   * answer follows.
   *
   * @param offered what the REFER's SDP says, if it has any
   * @param starts whether a floor request in the session's own offer counts (TS 24.379 6.4)
   */
  public SessionCaller caller(
      Party party,
      Optional<MediaTerms> offered,
      boolean starts,
      boolean anonymous,
      boolean floorControl) {
    MediaTerms stated = offered.orElse(terms);
    boolean implicit =
        offered.isPresent()
            ? stated.floor().implicitRequest()
            : starts && setup.terms().floor().implicitRequest();
    MediaTerms asked =
        new MediaTerms(
            stated.media(),
            new FloorParameters(
                stated.floor().queueing(), stated.floor().priority(), implicit, false),
            anonymous || terms.anonymous(),
            offered.map(MediaTerms::keyManagement).orElse(null));
    // The privacy of the session's INVITE outlasts a REFER's offer.
    Optional<MediaTerms> modification =
        offered
            .filter(one -> one.media().floor() != null)
            .map(one -> new MediaTerms(one.media(), one.floor(), terms.anonymous()));
    return new SessionCaller(this, party, asked, floorControl, modification);
  }

  /**
   * The client leaves its call by REFER, or withdraws its request for one (TS 24.379 6.3.2.1.7).
   *
   * @param named the call; the session's own identity stands for whichever it has
   * @return false when the session is in no such call
   */
  public CompletionStage<Boolean> leaveCall(SessionId named, McpttInfo parting) {
    return CompletableFuture.supplyAsync(
        () -> {
          SessionCall current = call;
          if (current == null || !(named.equals(id) || current.isNamedBy(named))) {
            return false;
          }
          current.leave(parting);
          return true;
        },
        owner);
  }

  /** TS 24.379 8.3.2.1. While there is a call, the change is the call's too. */
  @Override
  public CompletionStage<Renegotiated> renegotiate(
      @Nullable MediaTerms next, Indications indications) {
    return CompletableFuture.supplyAsync(() -> change(next, indications), owner)
        .thenCompose(stage -> stage);
  }

  /** The dialog has ended, and with it the session and its call (TS 24.379 8.4.2). */
  @Override
  public void leave() {
    leave(McpttInfo.EMPTY);
  }

  @Override
  public void leave(McpttInfo parting) {
    over = true;
    all.remove(this);
    owner.execute(
        () -> {
          signals.stop();
          SessionCall current = call;
          if (current != null) {
            current.leave(parting);
          }
          anchor.close();
        });
  }

  @Override
  public CompletionStage<Optional<String>> announceTransfer() {
    return CompletableFuture.supplyAsync(
            () -> Optional.ofNullable(call).map(current -> current.seat).orElse(Seat.NONE), owner)
        .thenCompose(Seat::announceTransfer);
  }

  @Override
  public void missed(Notice notice) {
    owner.execute(
        () -> Optional.ofNullable(call).ifPresent(current -> current.seat.missed(notice)));
  }

  /** Only on the owner is the answer more than a good guess. */
  boolean isFree() {
    return call == null && !over;
  }

  /** A client whose media path is broken may yet be reached by an INVITE. */
  boolean takesConnect() {
    return isFree() && !silent;
  }

  void unanswered() {
    silent = true;
  }

  /** A client keeps the Call-ID of its registration until it restarts. A core's says nothing. */
  boolean serves(Binding binding) {
    Binding own = setup.binding();
    return own.isAtCore()
        ? binding.contact().uri().equalsIgnoreCase(own.contact().uri())
        : binding.callId().equals(own.callId());
  }

  MediaTerms terms() {
    return terms;
  }

  void adopt(MediaTerms next) {
    terms = next;
    anchor.connect(next.media());
  }

  void occupy(SessionCall next) {
    call = next;
  }

  /** Frees the session for the next call. The dialog stays, with a normal call's priority. */
  void vacate(boolean urgent) {
    anchor.detach();
    call = null;
    if (urgent && !over) {
      dialog.knows(Urgency.NORMAL);
    }
  }

  /** For a call that has no identity, the session's own stands in. */
  Disconnect disconnect(@Nullable Identity identity, OptionalInt cause, String warning) {
    return new Disconnect(
        true, identity == null ? identity(Kind.NONE, id) : identity, cause, warning);
  }

  Identity identity(Kind kind, SessionId session) {
    return new Identity(kind, setup.service() + ";gr=" + session);
  }

  /** How the anchor and a call reach each other. They use the client's format, so none repacks. */
  RemoteMedia inside(LocalMedia ports, AmrFormat format, boolean floorControl, boolean listening) {
    RemoteMedia own = all.media.addressOf(ports);
    return new RemoteMedia(
        own.voice(),
        floorControl ? own.floor() : null,
        null,
        List.of(format),
        format,
        listening,
        true);
  }

  private void acknowledged(int reason) {
    owner.execute(
        () -> {
          silent = false;
          signals.settle(reason);
        });
  }

  private CompletionStage<Renegotiated> change(@Nullable MediaTerms next, Indications indications) {
    if (next != null && next.media().floor() == null) {
      throw PreEstablishedSessions.NO_CONTROL_CHANNEL.exception();
    }
    silent = false;
    SessionCall current = call;
    if (current == null || !current.isEstablished()) {
      if (indications.isAboutPriority()) {
        throw new Refusal(480, "the pre-established session is in no call").exception();
      }
      return CompletableFuture.completedFuture(agree(next, Sequel.NONE));
    }
    return current
        .seat
        .renegotiate(next == null ? null : current.asTheCallSees(next), indications)
        .handleAsync(
            (result, failure) -> {
              // A call that ends just now is no reason to refuse a refresh.
              if (failure != null && indications.isAboutPriority()) {
                throw Refusal.of(failure).exception();
              }
              Renegotiated own = agree(next, failure == null ? result.sequel() : Sequel.NONE);
              return failure == null && current.floorControl ? result : own;
            },
            owner);
  }

  private Renegotiated agree(@Nullable MediaTerms next, Sequel sequel) {
    if (next != null) {
      adopt(next);
    }
    return new Renegotiated(terms.floor().withoutRequest(), sequel);
  }
}
