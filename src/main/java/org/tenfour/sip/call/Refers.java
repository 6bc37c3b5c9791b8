package org.tenfour.sip.call;

import org.tenfour.call.Calls;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.tenfour.directory.Directory;
import java.util.function.Function;
import org.tenfour.sip.support.Headers;
import jakarta.inject.Inject;
import java.util.List;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.call.MediaTerms;
import java.util.Optional;
import org.tenfour.participating.Originating;
import org.tenfour.call.Party;
import org.tenfour.wire.sip.ReferTarget;
import org.tenfour.refusal.Refusal;
import org.tenfour.preestablished.SessionCaller;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import jakarta.inject.Singleton;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.directory.User;
import org.tenfour.participating.Vetting;
import org.tenfour.refusal.Warning;

import org.tenfour.preestablished.Session;
import org.tenfour.sip.support.Dialog;
import org.tenfour.wire.mime.Body;
import org.tenfour.call.CallRequest;
import org.tenfour.wire.floor.CallControl.Kind;
import javax.servlet.sip.SipFactory;
/** Starts, rejoins and leaves calls on a pre-established session. */
@Singleton
final class Refers {
  /** What the referred request takes from the URI's headers, or else from the REFER's. */
  private static final List<String> PASSED_ON =
      List.of("Accept-Contact", "Answer-Mode", "Priv-Answer-Mode", "Resource-Priority", "Privacy");

  private final Legs legs;
  private final SipFactory factory;
  private final Directory directory;
  private final Vetting vetting;
  private final Calls calls;
  private final Originating originating;

  @Inject
  Refers(Legs legs, SipFactory factory, Directory directory, Vetting vetting, Calls calls, Originating originating) {
    this.legs = legs;
    this.factory = factory;
    this.directory = directory;
    this.vetting = vetting;
    this.calls = calls;
    this.originating = originating;
  }

  /** Runs on the REFER's dialog, for a sender who owns the session. Refuses by throwing. */
  void serve(SipServletRequest refer, Dialog dialog, Session session, Function<McpttInfo, Party> sender, OfferAnswer.Peer peer) {
    List<String> referTo = Headers.all(refer, "Refer-To");
    if (referTo.size() != 1) {
      throw new MalformedException("a REFER needs one Refer-To header");
    }
    List<ReferTarget> targets = ReferTarget.of(Headers.uriIn(referTo.get(0)), Headers.body(refer));
    if (targets.size() != 1) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    ReferTarget target = targets.get(0);
    CompletionStage<CompletionStage<Optional<Refusal>>> accepted =
        switch (target.method()) {
          case "INVITE" -> call(refer, session, target, sender, peer);
          case "BYE", "CANCEL" -> leave(session, target);
          default -> throw Refusal.notAllowed("a referred method other than INVITE, BYE or CANCEL").exception();
        };
    accepted.whenCompleteAsync(
        (outcome, failure) -> {
          if (failure == null) {
            ReferProgress.accept(legs, dialog, refer, refer.createResponse(200), session.id(), outcome);
          } else {
            legs.responses.fail(refer, failure);
          }
        },
        dialog);
  }

  private CompletionStage<CompletionStage<Optional<Refusal>>> call(
      SipServletRequest refer, Session session, ReferTarget target, Function<McpttInfo, Party> sender, OfferAnswer.Peer peer) {
    Body body = target.body();
    McpttInfo info = Headers.info(body).with(McpttParam.REQUEST_URI, target.uri());
    Party party = sender.apply(info);
    User user = directory.view().user(party.user()).orElseThrow(Warning.USER_UNKNOWN.refusal()::exception);
    SipServletRequest invite = invite(refer, target);
    Optional<CallRequests.Rejoined> rejoined = target.parameter("gr").map(this::callNamed);
    SessionType type = rejoined.map(CallRequests.Rejoined::type).orElseGet(() -> CallRequests.sessionType(info));
    Optional<MediaTerms> offered = SessionDescription.in(body).map(offer -> OfferAnswer.termsOfOffer(offer, peer).orElseThrow(Refusal.noSpeechCodec()::exception));
    SessionCaller caller = session.caller(party, offered, rejoined.isEmpty() && type != SessionType.CHAT, Headers.tokens(invite, "Privacy").contains("id"), true);
    CallRequest request = CallRequests.read(invite, info, rejoined, caller.terms(), vetting.of(user.id(), info, body, legs.priorities.of(invite)), body);
    if (info.is(McpttParam.EMERGENCY_IND)) {
      caller.outcome().thenAccept(refusal -> refusal.ifPresentOrElse(no -> {}, () -> vetting.granted(user.id())));
    }
    return caller
        .start(type == SessionType.CHAT ? Kind.CHAT : Kind.PREARRANGED, request.group().uri(), own -> originating.call(user, request, own))
        .thenApply(started -> caller.outcome());
  }

  /** A client that has had no Connect yet knows no identity of its call. */
  private static CompletionStage<CompletionStage<Optional<Refusal>>> leave(Session session, ReferTarget target) {
    return session
        .leaveCall(target.parameter("gr").map(SessionId::new).orElse(session.id()), Vetting.ofBye(() -> Headers.info(target.body())))
        .thenApply(
            left -> {
              if (!left) {
                throw new Refusal(481, "the pre-established session is in no such call").exception();
              }
              return CompletableFuture.completedFuture(Optional.empty());
            });
  }

  /** The INVITE of TS 24.379 6.3.2.1.4. It is read like a client's own, and never sent. */
  private SipServletRequest invite(SipServletRequest refer, ReferTarget target) {
    SipServletRequest invite = factory.createRequest(refer.getApplicationSession(), "INVITE", refer.getFrom().getURI().clone(), refer.getRequestURI().clone());
    invite.getSession().invalidate();
    for (String name : PASSED_ON) {
      List<String> values = target.all(name).isEmpty() ? Headers.all(refer, name) : target.all(name);
      try {
        values.forEach(value -> invite.addHeader(name, value));
      } catch (IllegalArgumentException e) {
        throw new MalformedException("malformed " + name + " header in the referred URI", e);
      }
    }
    if (invite.getHeader("Accept-Contact") == null) {
      Headers.requireMcptt(invite); // only a chat call's clause asks a client for them
    }
    return invite;
  }

  private CallRequests.Rejoined callNamed(String token) {
    SessionId id = new SessionId(token);
    return calls.of(id).map(CallRequests.Rejoined::of)
        .or(() -> legs.sessions.of(id).map(CallRequests.Rejoined::of))
        .orElseThrow(Warning.NO_SUCH_CALL.refusal()::exception);
  }
}
