package org.tenfour.client;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.floor.CallControl;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The life of a call: made (TS 24.379 10.1.1.2.1.1) or received (.2), established, and ended. */
final class CallSetup {
  /** The user plane and the dialog. */
  record Leg(CallMedia media, CallSession session) {}

  private record Invitation(ServerTransaction invite, SessionDescription offer, McpttInfo info) {}

  static final FloorParameters AWAITING_GRANT =
      new FloorParameters(false, OptionalInt.empty(), true, false);

  final CompletableFuture<Void> established = new CompletableFuture<>();
  final CompletableFuture<String> ended = new CompletableFuture<>();

  /** Completes when it rings at the other end. */
  final CompletableFuture<Void> rang = new CompletableFuture<>();

  private final Line line;
  private final Call call;
  private final Speaker speaker;
  private final CallPriority priority;
  private final Counterpart counterpart;
  private volatile Optional<String> identity = Optional.empty();
  private boolean quiet;
  private volatile @Nullable Leg leg;
  private @Nullable SessionUse use;
  private @Nullable Dialling calling;
  private @Nullable Invitation ringing;
  private @Nullable CompletableFuture<Void> leaving;
  private @Nullable ClientException over;

  CallSetup(Line line, Call call, Speaker speaker, CallPriority priority, Counterpart counterpart) {
    this.line = line;
    this.call = call;
    this.speaker = speaker;
    this.priority = priority;
    this.counterpart = counterpart;
  }

  /** Any thread may call this. */
  Optional<String> identity() {
    return identity;
  }

  /** Any thread may call this. */
  boolean hasFloorControl() {
    Leg opened = leg;
    return opened == null ? counterpart.offersFloorControl() : opened.media().hasFloorControl();
  }

  Leg leg() {
    if (over != null || leg == null) {
      throw over == null ? new ClientException("the call is not established") : over;
    }
    return leg;
  }

  /**
   * By REFER if a session is free. A request whose urgency rests on our state alone may have to be
   * mended, and Disconnect does not say when. Only a chat call can be tried again without ringing
   * anybody twice, so any other goes by INVITE.
   */
  void dial(CallOptions options, boolean userInEmergency, Optional<PreEstablishedSession> session) {
    boolean doubtful =
        (userInEmergency && options.urgency() != Urgency.EMERGENCY)
            || (priority.isUrgent() && options.urgency() == Urgency.NORMAL);
    Optional<String> target = counterpart.referTo().filter(any -> !doubtful || options.chat());
    if (target.isPresent() && session.isPresent() && session.get().isFree()) {
      use = new SessionUse(line, session.get(), this, counterpart, priority);
      use.refer(
          target.get(),
          options,
          userInEmergency ? Urgency.EMERGENCY : options.urgency(),
          doubtful,
          () -> invite(options, userInEmergency));
    } else {
      invite(options, userInEmergency);
    }
  }

  /** A call that comes on a pre-established session, which is answered at once. */
  void invited(PreEstablishedSession session, CallControl.Connect connect, McpttInfo info) {
    use = new SessionUse(line, session, this, counterpart, priority);
    line.events()
        .accept(
            new ClientEvent.IncomingCall(
                call,
                info.get(McpttParam.CALLING_USER_ID),
                Optional.empty(),
                call.urgency(),
                false));
    use.connected(connect);
  }

  CallMedia open(PreEstablishedSession session, String callIdentity, boolean floorControl) {
    CallMedia media = new CallMedia(line, call, speaker, session.media, floorControl);
    leg = new Leg(media, session.session);
    identity = Optional.of(callIdentity);
    return media;
  }

  void announce(boolean confirmed, List<String> warnings) {
    line.events()
        .accept(
            new ClientEvent.CallEstablished(
                call,
                confirmed,
                warnings.stream().filter(text -> !CallPriority.promisesInfo(text)).toList()));
  }

  private void invite(CallOptions options, boolean userInEmergency) {
    use = null;
    Leg opened = open(options.session().map(line::dialog).orElseGet(line::dialog));
    if (opened == null) {
      return;
    }
    var dialling =
        new Dialling(
            opened.session(), opened.media(), priority, counterpart, options, userInEmergency);
    calling = dialling;
    Futures.then(
        dialling.start(this::ringsThere),
        (outcome, failure) -> {
          calling = null;
          if (failure != null) {
            fail(Futures.cause(failure));
          } else if (outcome.response().isSuccess()) {
            answered(opened, outcome, dialling.indications(), options.press());
          } else if (leaving != null) {
            end("cancelled");
          } else {
            fail(new RequestRefusedException("call to " + counterpart.name(), outcome.response()));
          }
        });
  }

  /** TS 24.379 6.2.3. */
  void invited(ServerTransaction invite, SessionDescription offer, McpttInfo info) {
    boolean manual = counterpart.rings(invite.request(), line.options().manualAnswer());
    ringing = new Invitation(invite, offer, info);
    identity = invite.request().value("Contact").map(HeaderValue::value);
    invite.onCancel(() -> end("cancelled by the caller"));
    line.events()
        .accept(
            new ClientEvent.IncomingCall(
                call,
                info.get(McpttParam.CALLING_USER_ID),
                info.get(McpttParam.FUNCTIONAL_ALIAS),
                call.urgency(),
                manual));
    if (manual) {
      SipMessage rings = invite.response(180, "Ringing").with("Contact", line.contact());
      invite.respond(
          invite.request().list("Supported").contains("timer")
              ? rings.with("Require", "timer")
              : rings);
    } else {
      accept();
    }
  }

  void accept() {
    Invitation invitation = ringing;
    Leg opened = invitation == null ? null : open(Dialog.answering(invitation.invite()));
    if (invitation == null || opened == null) {
      return;
    }
    ringing = null;
    SipMessage ok =
        Line.with(
            invitation.invite().response(200, "OK"),
            opened.media().answer(invitation.offer()).toPart(),
            opened
                .session()
                .answerTo(invitation.info())
                .with(McpttParam.CALLED_PARTY_ID, line.options().id())
                .toPart());
    opened.session().accept(invitation.invite(), ok);
    line.events().accept(new ClientEvent.CallEstablished(call, true, List.of()));
    opened
        .media()
        .connect(
            invitation.offer(),
            Optional.of(AWAITING_GRANT).filter(floor -> counterpart.beginsWithFloor(false)));
    established.complete(null);
  }

  CompletableFuture<Void> decline() {
    if (ringing == null) {
      throw new ClientException("the call is not ringing");
    }
    return leave();
  }

  CompletableFuture<Void> leave() {
    if (leaving != null) {
      return leaving;
    }
    CompletableFuture<Void> left = Futures.settled(ended);
    if (ringing != null) {
      var declined = Warning.INVITATION_DECLINED.refusal();
      ringing.invite().refuse(declined.status(), "Temporarily Unavailable", declined.warning());
      end("declined");
    } else if (calling != null) {
      calling.cancel();
    } else if (use != null && over == null) {
      left = use.leave();
      end(leg == null ? "cancelled" : "hung up");
    } else if (leg != null && over == null) {
      left = leg.session().bye();
      end("hung up");
    }
    leaving = left;
    return left;
  }

  /** Frees everything, and sends nothing. */
  void end(String reason, ClientException cause) {
    if (over != null) {
      return;
    }
    over = cause;
    ringing = null;
    calling = null;
    if (leg != null) {
      leg.media().close(cause);
    }
    if (use != null) {
      use.vacate();
    } else if (leg != null) {
      leg.session().stop(cause);
    }
    counterpart.ended();
    line.events().accept(new ClientEvent.CallEnded(call, reason));
    established.completeExceptionally(cause);
    ended.complete(reason);
    priority.stop(cause);
  }

  /** The user is not to learn how the set-up is going. */
  void keepQuiet() {
    quiet = true;
  }

  boolean wasEstablished() {
    return established.isDone() && !established.isCompletedExceptionally();
  }

  boolean isQuiet() {
    return quiet;
  }

  boolean isRinging() {
    return ringing != null;
  }

  /** Turns down a call that has been forwarded, unless the caller has given it up already. */
  void declineAsForwarded() {
    if (ringing != null) {
      var forwarded = Warning.CALL_FORWARDED.refusal();
      ringing.invite().refuse(forwarded.status(), "Temporarily Unavailable", forwarded.warning());
      end("forwarded");
    }
  }

  boolean isReplacedBy(HeaderValue replaces) {
    return over == null && leg != null && leg.session().isReplacedBy(replaces);
  }

  private void ringsThere() {
    if (over == null && rang.complete(null) && !quiet) {
      line.events().accept(new ClientEvent.Ringing(call));
    }
  }

  void end(String reason) {
    end(reason, new ClientException("the call is over: " + reason));
  }

  void fail(ClientException cause) {
    end(String.valueOf(cause.getMessage()), cause);
  }

  private @Nullable Leg open(Dialog dialog) {
    try {
      CallMedia media =
          new CallMedia(
              line, call, speaker, new MediaEnd(line, null), counterpart.offersFloorControl());
      leg = new Leg(media, new CallSession(line, dialog, media, priority, this::end));
    } catch (IOException e) {
      if (ringing != null) {
        ringing.invite().refuse(500, "Server Internal Error", "no media port is free");
      }
      fail(new ClientException("cannot open a media port: " + e.getMessage(), e));
    }
    return leg;
  }

  private void answered(Leg opened, Offer.Outcome outcome, McpttInfo asked, boolean press) {
    if (over != null) {
      return;
    }
    SipMessage ok = outcome.response();
    opened.session().accepted(ok);
    counterpart.answered(ok);
    identity = ok.value("Contact").map(HeaderValue::value);
    priority.report(priority.accepted(asked, Line.warnings(ok)));
    if (leaving != null) {
      // The 200 crossed our CANCEL.
      opened.session().drop("cancelled");
    } else if (outcome.remote().isEmpty()) {
      opened
          .session()
          .drop("the server's answer lacks " + opened.media().needs().replace(" and ", " or "));
    } else {
      announce(!Line.says(ok, "P-Answer-State", "Unconfirmed"), Line.warnings(ok));
      opened
          .media()
          .connect(
              outcome.remote().get(),
              Optional.of(outcome.floor()).filter(floor -> counterpart.beginsWithFloor(press)));
      established.complete(null);
    }
  }
}
