package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.Dialog;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.CallControl.Connect;
import org.tenfour.wire.floor.CallControl.Disconnect;
import org.tenfour.wire.floor.CallControl.Identity;
import org.tenfour.wire.floor.CallControl.Kind;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.ReferTarget;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/**
 * One call on a pre-established session: REFER, Connect and Disconnect in place of INVITE and BYE.
 */
final class SessionUse {
  /** Longer than a call rings. It ends the wait when every Connect or Disconnect was lost. */
  private static final Duration LONGEST_SET_UP = Duration.ofMinutes(4);

  private static final List<String> REFERRED_HEADERS =
      List.of("Accept-Contact", "Answer-Mode", "Priv-Answer-Mode", ResourcePriorities.HEADER);

  final CallPriority priority;

  private final Line line;
  private final PreEstablishedSession session;
  private final CallSetup setup;
  private final Counterpart counterpart;

  /** Whether the server has taken the REFER. */
  private CompletableFuture<Boolean> referred = CompletableFuture.completedFuture(true);

  private @Nullable McpttInfo asked;
  private @Nullable Runnable mend;
  private boolean press;
  private String identity = "";
  private @Nullable CallMedia media;
  private Optional<String> releaseReason = Optional.empty();
  private Timer deadline = Timer.STOPPED;
  private boolean over;

  SessionUse(
      Line line,
      PreEstablishedSession session,
      CallSetup setup,
      Counterpart counterpart,
      CallPriority priority) {
    this.line = line;
    this.session = session;
    this.setup = setup;
    this.counterpart = counterpart;
    this.priority = priority;
    session.occupy(this);
  }

  /**
   * TS 24.379 10.1.2.2.2.1 and 11.1.6.2.2.1.
   *
   * @param doubtful whether a refusal may be due to an urgency that the user has not asked for
   * @param onDemand makes the call when the session cannot
   */
  void refer(
      String target, CallOptions options, Urgency urgency, boolean doubtful, Runnable onDemand) {
    McpttInfo indications = Dialling.indications(options, urgency);
    mend = doubtful ? onDemand : null;
    asked = indications;
    press = options.press();
    SessionDescription offer =
        session.media.local().orElseThrow().reoffer(session.media.end(), CallMedia.wanted(press));
    SipMessage invite =
        priority.complete(
            Line.requiringMcptt(line.dialog().request("INVITE")),
            counterpart.offersFloorControl() ? offer : offer.withNoFloorControl(),
            indications);
    Part list =
        new ReferTarget(
                options.session().orElse(target),
                REFERRED_HEADERS.stream()
                    .flatMap(
                        name -> invite.lines(name).stream().map(value -> Map.entry(name, value)))
                    .toList(),
                Body.of(
                    Line.body(invite).parts().stream()
                        .filter(part -> !part.mediaType().equals(ResourceLists.MEDIA_TYPE))
                        .toList()))
            .toList();
    String id = UUID.randomUUID() + "@" + line.options().domain();
    CompletableFuture<SipMessage> answer =
        send(
            "cid:" + id,
            refer ->
                Line.with(
                    refer.with("Require", "multiple-refer").with("Content-ID", "<" + id + ">"),
                    list));
    deadline = line.clock().after(LONGEST_SET_UP, () -> line.unattended(setup.leave()));
    referred = new CompletableFuture<>();
    Futures.then(
        answer,
        (response, failure) -> {
          if (failure != null) {
            setup.fail(Futures.cause(failure));
          } else if (response.isSuccess()) {
            counterpart.answered(response);
          } else {
            refused(response, onDemand);
          }
          referred.complete(failure == null && response.isSuccess());
        });
  }

  boolean isAsking() {
    return asked != null && identity.isEmpty();
  }

  boolean isNamedBy(Identity call) {
    return call.uri().equals(identity);
  }

  Optional<CallMedia> media() {
    return Optional.ofNullable(media);
  }

  void connected(Connect connect) {
    deadline.cancel();
    identity = connect.session().uri();
    CallMedia opened =
        setup.open(
            session, identity, connect.streams().map(used -> used.control() != 0).orElse(true));
    media = opened;
    List<String> warnings = connect.warning().isEmpty() ? List.of() : List.of(connect.warning());
    if (asked != null) {
      priority.report(priority.accepted(asked, warnings));
    }
    setup.announce(connect.confirmed().orElse(true), warnings);
    opened.connect(
        session.remote(),
        Optional.of(CallSetup.AWAITING_GRANT).filter(floor -> counterpart.beginsWithFloor(press)));
    // The 200 to the REFER says whether an ambient call may be released.
    Futures.then(
        counterpart instanceof Ambience ? referred : CompletableFuture.completedFuture(true),
        (taken, never) -> setup.established.complete(null));
  }

  void informed(McpttInfo info) {
    releaseReason = info.get(McpttParam.RELEASE_REASON).or(() -> releaseReason);
    priority.informed(info);
  }

  void disconnected(Disconnect disconnect) {
    if (isNamedBy(disconnect.session())) {
      end(priority.released(releaseReason));
    } else if (isAsking() && disconnect.session().kind() == Kind.NONE) {
      if (mend != null) {
        vacate();
        mend.run();
        return;
      }
      boolean busy = disconnect.cause().equals(OptionalInt.of(Disconnect.BUSY));
      int status =
          Warning.in(disconnect.warning())
              .map(known -> known.refusal().status())
              .filter(code -> code >= 300)
              .orElse(busy ? 486 : 480);
      setup.fail(
          new RequestRefusedException(
              "call to " + counterpart.name(), status, disconnect.warning()));
    }
  }

  /** TS 24.379 6.2.4.2 and 6.2.5.2. Never fails. */
  CompletableFuture<Void> leave() {
    String call = identity.isEmpty() ? session.identity() : identity;
    CompletableFuture<Void> left =
        Futures.settled(
            referred.thenCompose(
                taken ->
                    taken
                        ? Futures.settled(send(call + ";method=BYE", refer -> refer))
                        : Futures.done()));
    session.leaving(this, left);
    return left;
  }

  void end(String reason) {
    setup.end(reason);
  }

  /** The call has ended, or goes on without the session. */
  void vacate() {
    over = true;
    deadline.cancel();
    session.vacate(this);
  }

  /**
   * A redirection, and a session that is gone or has just been taken, are no refusal of the call.
   */
  private void refused(SipMessage response, Runnable onDemand) {
    boolean ofSession =
        response.status() == 481
            || Line.warnings(response).stream()
                .anyMatch(text -> text.contains("pre-established session"));
    if (!over
        && (ofSession || response.status() < 400 || (mend != null && response.status() == 403))) {
      vacate();
      onDemand.run();
    } else {
      setup.fail(new RequestRefusedException("call to " + counterpart.name(), response));
    }
    if (ofSession && response.status() != 486) {
      session.session.drop("the server no longer knows it");
    }
  }

  private CompletableFuture<SipMessage> send(String referTo, UnaryOperator<SipMessage> complete) {
    Dialog dialog = line.dialog(session.identity());
    SipMessage refer =
        line.request(dialog, "REFER")
            .with("Contact", line.contact())
            .with("Refer-To", "<" + referTo + ">")
            .with("Refer-Sub", "false")
            .with("Supported", "norefersub")
            .with("Target-Dialog", session.dialog.targetValue());
    return line.agent().send(dialog, complete.apply(refer)).answer();
  }
}
