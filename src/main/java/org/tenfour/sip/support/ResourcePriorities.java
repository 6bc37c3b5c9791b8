package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.floor.Urgency;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;

/** The Resource-Priority header (RFC 4412), in the namespaces of RFC 8101. */
@Singleton
public final class ResourcePriorities {
  private static final String HEADER = "Resource-Priority";

  private final Map<Urgency, String> values;

  @Inject
  public ResourcePriorities(Settings settings) {
    values =
        Map.of(
            Urgency.NORMAL, settings.get(Keys.PRIORITY_NORMAL),
            Urgency.IMMINENT_PERIL, settings.get(Keys.PRIORITY_IMMINENT_PERIL),
            Urgency.EMERGENCY, settings.get(Keys.PRIORITY_EMERGENCY));
  }

  /** The lowest urgency that a value stands for counts, should two be set alike. */
  public Urgency of(SipServletRequest request) {
    return Headers.tokens(request, HEADER).stream()
        .flatMap(
            value ->
                Stream.of(Urgency.values())
                    .filter(urgency -> value.equalsIgnoreCase(values.get(urgency)))
                    .limit(1))
        .max(Comparator.naturalOrder())
        .orElse(Urgency.NORMAL);
  }

  /** TS 29.379 6.6.3.1.12. */
  public void set(SipServletRequest request, Urgency urgency) {
    request.setHeader(HEADER, values.get(urgency));
  }
}
