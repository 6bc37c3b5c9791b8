package org.tenfour.sip.support;

import io.netty.util.NetUtil;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import org.tenfour.container.spi.Flows;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.TrustedProxy;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** The addresses in trusted.proxies, and the way back to each. */
@Singleton
public final class Cores {
  private final List<TrustedProxy> trusted;
  private final Flows flows;

  /** By the flow that would be dialled, the connection that the core itself opened last. */
  private final Map<Flow, Flow> accepted = new ConcurrentHashMap<>();

  @Inject
  Cores(Settings settings, Flows flows) {
    trusted = settings.get(Keys.TRUSTED_PROXIES);
    this.flows = flows;
  }

  boolean covers(InetSocketAddress address) {
    return trusted.stream().anyMatch(core -> core.covers(address));
  }

  boolean isAt(InetAddress host) {
    return trusted.stream().anyMatch(core -> core.host().equals(host));
  }

  /** Whether an entry gives this very port, and not just its host. */
  boolean names(InetSocketAddress address) {
    return trusted.stream().anyMatch(core -> core.port().isPresent() && core.covers(address));
  }

  /**
   * The lasting flow to the core that sent a request. Only a trusted address is ever chosen.
   *
   * @param stated where the core asks to be reached: its Contact, Path or Record-Route
   */
  public Flow wayBack(SipServletRequest request, Optional<SipURI> stated) {
    Flow arrival = flows.of(request);
    if (arrival.transport() == Transport.TLS) {
      return arrival; // there is no certificate by which to judge a dialled core
    }
    InetSocketAddress source = arrival.remote();
    InetSocketAddress listening =
        arrival.transport() == Transport.UDP || names(source)
            ? source
            : new InetSocketAddress(source.getAddress(), Hops.sentByPort(request));
    InetSocketAddress address =
        stated.flatMap(Cores::literal).filter(this::covers).orElse(listening);
    boolean asksForTcp =
        stated.filter(uri -> "tcp".equalsIgnoreCase(uri.getTransportParam())).isPresent();
    Flow back = flows.to(asksForTcp ? Transport.TCP : arrival.transport(), address);
    if (arrival.transport() == Transport.TCP && address.equals(listening)) {
      accepted.put(back, arrival);
    }
    return back;
  }

  /** What to send on now: the core's own connection while that lasts, and else a dialled one. */
  Flow current(Flow lasting) {
    Flow own = accepted.get(lasting);
    return own != null && flows.isOpen(own) ? own : lasting;
  }

  private static Optional<InetSocketAddress> literal(SipURI uri) {
    return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(uri.getHost()))
        .filter(host -> uri.getPort() > 0 && uri.getPort() <= 65_535)
        .map(host -> new InetSocketAddress(host, uri.getPort()));
  }
}
