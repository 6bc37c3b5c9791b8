package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.container.spi.Flows;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Registrar;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** Finds out which partner sent a request: by its certificate over TLS, else by its source host. */
@Singleton
public final class Peers {
  private final Directory directory;
  private final PartnerLinks links;
  private final PartnerStates states;
  private final Registrar registrar;
  private final Flows flows;
  private final Cores cores;

  @Inject
  Peers(
      Directory directory,
      PartnerLinks links,
      PartnerStates states,
      Registrar registrar,
      Flows flows,
      Cores cores) {
    this.directory = directory;
    this.links = links;
    this.states = states;
    this.registrar = registrar;
    this.flows = flows;
    this.cores = cores;
  }

  /** The partner that sent the request and owns the identity. Throws a 403 if there is none. */
  public Peer of(SipServletRequest request, String identityUri) {
    Optional<Partner> owner = speakingFor(request, identityUri);
    if (owner.isEmpty()) {
      requirePartner(request);
      throw new Refusal(403, "a partner speaks only for its own domain").exception();
    }
    states.heard(owner.get().domain());
    return new Peer(owner.get(), flows.of(request));
  }

  /** Throws a 403 unless some partner sent the request. */
  public void requirePartner(SipServletRequest request) {
    if (!isFromPartner(request)) {
      throw new Refusal(403, ServiceIdentities.SERVERS_ONLY).exception();
    }
  }

  /** Whether the request is from the partner that owns the identity. */
  public boolean speaksFor(SipServletRequest request, String identityUri) {
    return speakingFor(request, identityUri).isPresent();
  }

  boolean isFromPartner(SipServletRequest request) {
    return directory.view().partners().stream().anyMatch(partner -> sent(partner, request));
  }

  /** Throws a 403 unless this partner sent the request. */
  void require(SipServletRequest request, String domain) {
    if (directory.view().partner(domain).filter(partner -> sent(partner, request)).isEmpty()) {
      throw new Refusal(403, "the dialog is with another server").exception();
    }
    states.heard(domain);
  }

  Optional<Partner> speakingFor(SipServletRequest request, String identityUri) {
    PublicId identity;
    try {
      identity = new PublicId(identityUri);
    } catch (MalformedException e) {
      return Optional.empty();
    }
    return directory.view().partners().stream()
        .filter(partner -> partner.owns(identity) && sent(partner, request))
        .findFirst();
  }

  private boolean sent(Partner partner, SipServletRequest request) {
    Flow flow = flows.of(request);
    if (flow.transport() == Transport.TLS) {
      return links.isProvenBy(partner, flows.certificates(request));
    }
    // A client that shares a partner's host is known by its registration.
    return partner.certificates().isEmpty()
        && links.hostsOf(partner).contains(flow.remote().getAddress())
        && !mayBeCore(partner, request, flow.remote())
        && registrar.bindings(flow).isEmpty();
  }

  /** On a core's host, a partner is known by its port. A core's users cannot write the top Via. */
  private boolean mayBeCore(Partner partner, SipServletRequest request, InetSocketAddress source) {
    int port = Hops.sentByPort(request);
    return cores.names(source)
        || cores.names(new InetSocketAddress(source.getAddress(), port))
        || (cores.covers(source) && port != partner.address().port())
        || (cores.isAt(source.getAddress()) && Hops.isRelayed(request));
  }
}
