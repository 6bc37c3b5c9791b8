package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallRequest;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Calls;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.participating.Vetting;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.ResourcePriorities;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Reads a client's INVITE or re-INVITE as a request to the controlling role. */
@Singleton
public final class CallRequests {
  private final Vetting vetting;
  private final ResourcePriorities priorities;

  @Inject
  CallRequests(Vetting vetting, ResourcePriorities priorities) {
    this.vetting = vetting;
    this.priorities = priorities;
  }

  /** The call whose session identity is the Request-URI (TS 29.379 10.1.4.5.1), if that is one. */
  static Optional<CallSummary> rejoined(SipServletRequest invite, Calls calls) {
    return Optional.ofNullable(invite.getRequestURI().getParameter("gr"))
        .filter(token -> !token.isEmpty())
        .map(
            token ->
                calls
                    .of(new SessionId(token))
                    .orElseThrow(Warning.NO_SUCH_CALL.refusal()::exception));
  }

  static CallRequest read(
      SipServletRequest invite,
      McpttInfo info,
      Optional<CallSummary> rejoined,
      @Nullable MediaTerms terms,
      Indications indications) {
    return new CallRequest(
        rejoined.map(CallSummary::type).orElseGet(() -> sessionType(info)),
        rejoined
            .map(CallSummary::group)
            .or(info::requestedGroup)
            .orElseThrow(() -> new MalformedException("mcptt-info has no mcptt-request-uri")),
        rejoined.map(CallSummary::id).orElse(null),
        terms,
        Headers.asksForMcptt(invite) && Headers.asksForIcsi(invite),
        Headers.tokens(invite, "Contact").contains("isfocus"),
        indications);
  }

  Indications indications(SipServletRequest request, McpttId user, McpttInfo info, Body body) {
    return vetting.of(user, info, body, priorities.of(request));
  }

  private static SessionType sessionType(McpttInfo info) {
    String text =
        info.get(McpttParam.SESSION_TYPE)
            .orElseThrow(
                () ->
                    new MalformedException(
                        "the INVITE has no mcptt-info body with a session-type"));
    for (SessionType type : SessionType.values()) {
      if (type.text().equalsIgnoreCase(text)) {
        return type;
      }
    }
    throw Refusal.notAllowed("an unsupported session-type: " + text).exception();
  }
}
