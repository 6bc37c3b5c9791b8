package org.tenfour.sip.support;

import io.netty.util.NetUtil;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.tenfour.refusal.Refusal;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;

/** The public service identities, and which of them a URI names. */
@Singleton
public final class ServiceIdentities {
  static final String SERVERS_ONLY = "this service identity serves other servers only";

  private final String domain;
  private final String participating;
  private final String terminating;
  private final String controlling;

  @Inject
  public ServiceIdentities(Settings settings) {
    domain = settings.get(Keys.DOMAIN);
    participating = settings.get(Keys.PSI_PARTICIPATING);
    terminating = settings.get(Keys.PSI_TERMINATING);
    controlling = settings.get(Keys.PSI_CONTROLLING);
  }

  public String domain() {
    return domain;
  }

  /** The one identity by which clients know the server. */
  public String participating() {
    return "sip:" + participating + "@" + domain;
  }

  /** For partners: the controlling and the non-controlling function. */
  public String controlling() {
    return "sip:" + controlling + "@" + domain;
  }

  /** For partners: the terminating participating function. */
  public String terminating() {
    return "sip:" + terminating + "@" + domain;
  }

  public boolean isControlling(URI uri) {
    return names(uri, controlling);
  }

  public boolean isTerminating(URI uri) {
    return names(uri, terminating);
  }

  private boolean names(URI uri, String service) {
    return uri instanceof SipURI sip && isHome(sip) && service.equalsIgnoreCase(sip.getUser());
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
    if (isControlling(uri) || isTerminating(uri)) {
      throw new Refusal(403, SERVERS_ONLY).exception();
    }
    throw new Refusal(404, "no such public service identity; clients use " + participating())
        .exception();
  }
}
