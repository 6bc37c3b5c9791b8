package org.tenfour.directory;

import java.security.cert.X509Certificate;
import java.util.List;
import org.tenfour.wire.id.PublicId;

/**
 * Another MCPTT system. The users and groups of its domain are homed there.
 *
 * @param certificates its own or its authority's; empty unless it is reached over TLS
 * @param ambientListening whether its users may listen to ours, and make such calls to them
 * @param remoteInitiation whether it may have the clients of our users make calls
 * @param forceAutoAnswer whether its calls may overrule a user of ours who answers by hand
 * @param controlsPrivateCalls its controlling function, not ours, hosts our users' calls to its own
 */
public record Partner(
    String domain,
    PartnerAddress address,
    String controllingPsi,
    String terminatingPsi,
    List<X509Certificate> certificates,
    boolean ambientListening,
    boolean remoteInitiation,
    boolean forceAutoAnswer,
    boolean controlsPrivateCalls) {
  public Partner {
    certificates = List.copyOf(certificates);
  }

  /** Whether an identity is of the partner's domain, or is one of its service identities. */
  public boolean owns(PublicId identity) {
    return domainOf(identity.uri()).equals(domain)
        || identity.equals(new PublicId(controllingPsi))
        || identity.equals(new PublicId(terminatingPsi));
  }

  /** Of a canonical URI. A tel: URI has none. */
  static String domainOf(String uri) {
    return uri.startsWith("sip:") ? uri.substring(Math.max(3, uri.lastIndexOf('@')) + 1) : "";
  }

  @Override
  public String toString() {
    return domain;
  }
}
