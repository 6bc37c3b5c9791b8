package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallPriority;
import org.tenfour.call.CallRequest;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.SessionType;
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
  private static final Pattern MCPTT_TAG = Pattern.compile("g\\.3gpp\\.mcptt\\s*(?:[;,=]|$)");
  private static final Pattern ICSI_TAG =
      Pattern.compile("g\\.3gpp\\.icsi-ref\\s*=[^;]*" + Pattern.quote(Headers.ICSI));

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
        hasFeatureTags(invite),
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

  private static boolean hasFeatureTags(SipServletRequest invite) {
    String all =
        String.join(",", Headers.all(invite, "Accept-Contact", "a"))
            .toLowerCase(Locale.ROOT)
            .replace("%3a", ":");
    return MCPTT_TAG.matcher(all).find() && ICSI_TAG.matcher(all).find();
  }

  private static CallPriority priority(boolean emergency, boolean imminentPeril) {
    if (emergency) {
      return CallPriority.EMERGENCY;
    }
    return imminentPeril ? CallPriority.IMMINENT_PERIL : CallPriority.NORMAL;
  }
}
