package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Calls;
import org.tenfour.call.Indications;
import org.tenfour.call.Party;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.participating.Originating;
import org.tenfour.participating.PrivateOriginating;
import org.tenfour.participating.Vetting;
import org.tenfour.preestablished.Session;
import org.tenfour.preestablished.SessionCaller;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.ReferTarget;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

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
  private final PrivateOriginating privately;

  /** A REFER that is to get its 200. The outcome is empty for success. */
  private record Accepted(
      Map<String, String> headers, CompletionStage<Optional<Refusal>> outcome) {}

  @Inject
  Refers(
      Legs legs,
      SipFactory factory,
      Directory directory,
      Vetting vetting,
      Calls calls,
      Originating originating,
      PrivateOriginating privately) {
    this.privately = privately;
    this.legs = legs;
    this.factory = factory;
    this.directory = directory;
    this.vetting = vetting;
    this.calls = calls;
    this.originating = originating;
  }

  /** Runs on the REFER's dialog, for a sender who owns the session. Refuses by throwing. */
  void serve(
      SipServletRequest refer,
      Dialog dialog,
      Session session,
      Function<McpttInfo, Party> sender,
      OfferAnswer.Peer peer) {
    List<String> referTo = Headers.all(refer, "Refer-To");
    if (referTo.size() != 1) {
      throw new MalformedException("a REFER needs one Refer-To header");
    }
    String uri = Headers.uriIn(referTo.get(0));
    Body body = Headers.body(refer);
    /* TS 24.379 11.1.6.3.1.4 step 4. */
    boolean lacksList =
        uri.regionMatches(true, 0, "cid:", 0, 4) && body.part(ResourceLists.MEDIA_TYPE).isEmpty();
    List<ReferTarget> targets = lacksList ? List.of() : ReferTarget.of(uri, body);
    if (targets.isEmpty()) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    ReferTarget target = targets.get(0);
    CompletionStage<Accepted> accepted =
        switch (target.method()) {
          case "INVITE" -> call(refer, session, targets, sender, peer);
          case "BYE", "CANCEL" -> leave(session, target);
          default ->
              throw Refusal.notAllowed("a referred method other than INVITE, BYE or CANCEL")
                  .exception();
        };
    accepted.whenCompleteAsync(
        (yes, failure) -> {
          try {
            if (failure == null) {
              SipServletResponse ok = refer.createResponse(200);
              yes.headers().forEach(ok::setHeader);
              ReferProgress.accept(legs, dialog, refer, ok, session.id(), yes.outcome());
            } else {
              legs.responses.fail(refer, failure);
            }
          } catch (IllegalStateException e) {
            // The container has ended the transaction while the audit log kept it waiting.
            if (refer.isInitial()) {
              dialog.end();
            }
          }
        },
        dialog);
  }

  private CompletionStage<Accepted> call(
      SipServletRequest refer,
      Session session,
      List<ReferTarget> targets,
      Function<McpttInfo, Party> sender,
      OfferAnswer.Peer peer) {
    ReferTarget target = targets.get(0);
    Body body = target.body();
    McpttInfo info = Headers.info(body).with(McpttParam.REQUEST_URI, target.uri());
    Party party = sender.apply(info);
    User user =
        directory.view().user(party.user()).orElseThrow(Warning.USER_UNKNOWN.refusal()::exception);
    SipServletRequest invite = invite(refer, target);
    Optional<CallRequests.Rejoined> rejoined = target.parameter("gr").map(this::callNamed);
    if (rejoined.isEmpty() && info.get(McpttParam.SESSION_TYPE).isEmpty()) {
      throw Warning.NO_CALLED_PARTY.refusal().exception(); // TS 24.379 11.1.6.3.1.4 step 6
    }
    SessionType type =
        rejoined
            .map(CallRequests.Rejoined::type)
            .or(() -> PrivateRequests.typeIn(info))
            .orElseGet(() -> CallRequests.sessionType(info));
    if (targets.size() > 1 && !type.isPrivate()) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    Optional<SessionDescription> offer = SessionDescription.in(body);
    SessionCaller caller =
        session.caller(
            party,
            offer.map(
                sdp ->
                    OfferAnswer.termsOfOffer(sdp, peer)
                        .orElseThrow(Refusal.noSpeechCodec()::exception)),
            rejoined.isEmpty() && type != SessionType.CHAT,
            Headers.tokens(invite, "Privacy").contains("id"),
            !type.isPrivate()
                || offer.stream()
                    .noneMatch(sdp -> sdp.floor().isEmpty() || sdp.hasNoFloorControl()));
    // TS 24.379 10.1.2.3.2.1 step 17.
    Urgency claimed =
        type.isPrivate() || invite.getHeader("Resource-Priority") != null
            ? legs.priorities.of(invite)
            : session.resourcePriority();
    Indications indications = vetting.of(user.id(), info, body, claimed);
    if (info.is(McpttParam.EMERGENCY_IND)) {
      caller
          .outcome()
          .thenAccept(
              refusal -> {
                if (refusal.isEmpty()) {
                  vetting.granted(user.id());
                }
              });
    }
    CompletionStage<Void> started;
    if (type.isPrivate()) {
      // A location may come in the REFER's own body (TS 24.379 11.1.6.3.1.4 step 18a).
      Body all =
          Body.of(
              Stream.concat(
                      body.parts().stream(),
                      Headers.body(refer).part(LocationInfo.MEDIA_TYPE).stream())
                  .toList());
      PrivateRequest request =
          legs.privately
              .read(invite, caller.terms(), type, info, all, indications)
              .withTargets(targets.stream().map(one -> new McpttId(one.uri())).distinct().toList());
      started = caller.start(type, "", own -> privately.call(user, request, own));
    } else {
      CallRequest request =
          CallRequests.read(invite, info, rejoined, caller.terms(), indications, body);
      started =
          caller.start(type, request.group().uri(), own -> originating.call(user, request, own));
    }
    return started
        .thenCompose(asked -> caller.clearance())
        .thenApply(headers -> new Accepted(headers, caller.outcome()));
  }

  /** A client that has had no Connect yet knows no identity of its call. */
  private static CompletionStage<Accepted> leave(Session session, ReferTarget target) {
    return session
        .leaveCall(
            target.parameter("gr").map(SessionId::new).orElse(session.id()),
            Vetting.ofBye(() -> Headers.info(target.body())))
        .thenApply(
            left -> {
              if (!left) {
                throw new Refusal(481, "the pre-established session is in no such call")
                    .exception();
              }
              return new Accepted(Map.of(), CompletableFuture.completedFuture(Optional.empty()));
            });
  }

  /** The INVITE of TS 24.379 6.3.2.1.4. It is read like a client's own, and never sent. */
  private SipServletRequest invite(SipServletRequest refer, ReferTarget target) {
    SipServletRequest invite =
        factory.createRequest(
            refer.getApplicationSession(),
            "INVITE",
            refer.getFrom().getURI().clone(),
            refer.getRequestURI().clone());
    invite.getSession().invalidate();
    for (String name : PASSED_ON) {
      List<String> values =
          target.all(name).isEmpty() ? Headers.all(refer, name) : target.all(name);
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
    return calls
        .of(id)
        .map(CallRequests.Rejoined::of)
        .or(() -> legs.sessions.of(id).map(CallRequests.Rejoined::of))
        .orElseThrow(Warning.NO_SUCH_CALL.refusal()::exception);
  }
}
