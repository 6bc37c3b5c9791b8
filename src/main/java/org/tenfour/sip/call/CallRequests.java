package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallRequest;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.participating.Vetting;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.ResourcePriorities;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** Reads an INVITE or re-INVITE as a request to the controlling role. */
@Singleton
public final class CallRequests {
  private final Vetting vetting;
  private final ResourcePriorities priorities;

  @Inject
  CallRequests(Vetting vetting, ResourcePriorities priorities) {
    this.vetting = vetting;
    this.priorities = priorities;
  }

  /** A call that is asked for by its session identity, here or at a partner. */
  record Rejoined(SessionId id, GroupId group, SessionType type) {
    static Rejoined of(CallSummary call) {
      return new Rejoined(call.id(), call.group(), call.type());
    }

    static Rejoined of(RemoteSessions.RemoteSession call) {
      return new Rejoined(call.id(), call.group(), call.type());
    }
  }

  /** The call whose session identity is the Request-URI (TS 29.379 10.1.4.5.1), if that is one. */
  static Optional<Rejoined> rejoined(
      SipServletRequest invite, Function<SessionId, Optional<Rejoined>> calls) {
    return Optional.ofNullable(invite.getRequestURI().getParameter("gr"))
        .filter(token -> !token.isEmpty())
        .map(
            token ->
                calls
                    .apply(new SessionId(token))
                    .orElseThrow(Warning.NO_SUCH_CALL.refusal()::exception));
  }

  static CallRequest read(
      SipServletRequest invite,
      McpttInfo info,
      Optional<Rejoined> rejoined,
      @Nullable MediaTerms terms,
      Indications indications,
      Body body) {
    // TS 24.379 10.1.1.3.1.1 step 13. The report is written anew, and a bad one counts as none.
    Part location = Indications.believed(info, body, Urgency.NORMAL).location();
    List<Part> parts =
        Stream.concat(body.part(ResourceLists.MEDIA_TYPE).stream(), Stream.ofNullable(location))
            .toList();
    return new CallRequest(
        rejoined.map(Rejoined::type).orElseGet(() -> sessionType(info)),
        groupOf(info, rejoined),
        rejoined.map(Rejoined::id).orElse(null),
        terms,
        Headers.asksForMcptt(invite) && Headers.asksForIcsi(invite),
        isFocus(invite),
        indications,
        new CallRequest.Passage(
            null, parts, Headers.tokens(invite, "Answer-Mode").contains("manual")));
  }

  static GroupId groupOf(McpttInfo info, Optional<Rejoined> rejoined) {
    return rejoined
        .map(Rejoined::group)
        .orElseGet(() -> new GroupId(info.require(McpttParam.REQUEST_URI)));
  }

  /** RFC 3840 makes it a parameter of the header, and TS 29.379 10.1.3.2 one of the URI. */
  static boolean isFocus(SipServletRequest invite) {
    return Headers.tokens(invite, "Contact").stream()
        .anyMatch(token -> token.matches("isfocus(>|=\"true\")?"));
  }

  Indications indications(SipServletRequest request, SipLeg leg, McpttInfo info, Body body) {
    McpttId user = leg.party().user();
    Urgency claimed = priorities.of(request);
    if (!leg.face.toPartner()) {
      return vetting.of(user, info, body, claimed);
    }
    Indications believed = Indications.believed(info, body, claimed);
    boolean ofItsUser = leg.face.focus() && !leg.party().focus();
    return ofItsUser
        ? believed.within(user.uri().substring(user.uri().indexOf('@') + 1))
        : believed;
  }

  /** A request on this leg is answered with 200. */
  void accepted(SipServletRequest request, SipLeg leg) {
    if (!leg.face.toPartner()
        && request.getMethod().equals("INVITE")
        && Headers.info(Headers.body(request)).is(McpttParam.EMERGENCY_IND)) {
      vetting.granted(leg.party().user());
    }
  }

  static SessionType sessionType(McpttInfo info) {
    String text =
        info.get(McpttParam.SESSION_TYPE)
            .orElseThrow(
                () ->
                    new MalformedException(
                        "the INVITE has no mcptt-info body with a session-type"));
    return SessionType.named(text)
        .filter(type -> !type.isPrivate())
        .orElseThrow(Refusal.notAllowed("an unsupported session-type: " + text)::exception);
  }
}
