package org.tenfour.sip.support;

import io.netty.util.NetUtil;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.tenfour.refusal.Refusal;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;

/** The public service identities, and which of them a URI names. */
@Singleton
public final class ServiceIdentities {
  private final String domain;
  private final String participating;
  private final List<String> betweenServers;

  @Inject
  public ServiceIdentities(Settings settings) {
    domain = settings.get(Keys.DOMAIN);
    participating = settings.get(Keys.PSI_PARTICIPATING);
    betweenServers =
        List.of(settings.get(Keys.PSI_TERMINATING), settings.get(Keys.PSI_CONTROLLING));
  }

  /** The one identity by which clients know the server. */
  public String participating() {
    return "sip:" + participating + "@" + domain;
  }

  /** Clients name the server by its domain, or by whatever address reaches it. */
  public boolean isHome(SipURI uri) {
    String host = uri.getHost();
    return host.equalsIgnoreCase(domain)
        || host.equalsIgnoreCase("localhost")
        || NetUtil.isValidIpV4Address(host)
        || NetUtil.isValidIpV6Address(host);
  }

  /** Some clients leave out the user part. */
  public boolean isParticipating(URI uri) {
    return uri instanceof SipURI sip
        && isHome(sip)
        && (sip.getUser() == null || sip.getUser().equalsIgnoreCase(participating));
  }

  /** Refuses a client's request that is meant for anything else (TS 29.379 6.6.6.1). */
  public void requireParticipating(URI uri) {
    if (isParticipating(uri)) {
      return;
    }
    if (uri instanceof SipURI sip
        && isHome(sip)
        && betweenServers.contains(sip.getUser().toLowerCase(Locale.ROOT))) {
      throw new Refusal(403, "this service identity serves other servers only").exception();
    }
    throw new Refusal(404, "no such public service identity; clients use " + participating())
        .exception();
  }
}
