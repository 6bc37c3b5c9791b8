package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallRequest;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Reads a client's INVITE as a request for a call. */
@Singleton
public final class CallRequests {
  private final String emergency;
  private final String imminentPeril;

  @Inject
  CallRequests(Settings settings) {
    emergency = settings.get(Keys.PRIORITY_EMERGENCY);
    imminentPeril = settings.get(Keys.PRIORITY_IMMINENT_PERIL);
  }

  CallRequest read(SipServletRequest invite, McpttInfo info, @Nullable MediaTerms terms) {
    List<String> resourcePriority = Headers.tokens(invite, "Resource-Priority");
    return new CallRequest(
        sessionType(info),
        info.requestedGroup()
            .orElseThrow(() -> new MalformedException("mcptt-info has no mcptt-request-uri")),
        terms,
        Headers.asksForMcptt(invite) && Headers.asksForIcsi(invite),
        priority(info.is(McpttParam.EMERGENCY_IND), info.is(McpttParam.IMMINENT_PERIL_IND)),
        priority(resourcePriority.contains(emergency), resourcePriority.contains(imminentPeril)));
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

  private static Urgency priority(boolean emergency, boolean imminentPeril) {
    if (emergency) {
      return Urgency.EMERGENCY;
    }
    return imminentPeril ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
  }
}
