package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.container.spi.Flows;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Partner;
import org.tenfour.directory.PartnerAddress;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.tls.Certificates;
import org.tenfour.wire.sip.Flow;

/** Where each partner is. Host names are looked up on threads of their own, never by a call. */
@Singleton
public final class PartnerLinks {
  private static final Logger LOG = LoggerFactory.getLogger(PartnerLinks.class);

  private final Directory directory;
  private final Flows flows;
  private final Scheduler clock;
  private final boolean overIpv4;
  private final Map<String, List<InetAddress>> resolved = new ConcurrentHashMap<>();
  private final Map<String, CompletableFuture<Void>> lookUps = new ConcurrentHashMap<>();

  @Inject
  PartnerLinks(Directory directory, Flows flows, Scheduler clock, Settings settings) {
    this.directory = directory;
    this.flows = flows;
    this.clock = clock;
    overIpv4 = settings.advertised() instanceof Inet4Address;
  }

  /** Every address of the partner's host; none until a name has been resolved. */
  List<InetAddress> hostsOf(Partner partner) {
    PartnerAddress address = partner.address();
    return address
        .literal()
        .map(List::of)
        .orElseGet(() -> resolved.getOrDefault(address.host(), List.of()));
  }

  /** The flow to the partner's address, which is not open while that is unknown. */
  Flow flowTo(Partner partner) {
    InetSocketAddress remote = socketOf(partner);
    return flows.to(partner.address().transport(), remote, chain -> isTrustedAt(remote, chain));
  }

  boolean isProvenBy(Partner partner, List<X509Certificate> chain) {
    return Certificates.proves(
        chain,
        partner.certificates(),
        List.of(partner.domain(), partner.address().host()),
        clock.now());
  }

  /** Looks the host up again, one look-up at a time. If that fails, its last addresses stay. */
  CompletionStage<Void> resolve(Partner partner) {
    if (partner.address().literal().isPresent()) {
      return CompletableFuture.completedFuture(null);
    }
    return lookUps.compute(
        partner.address().host(),
        (host, running) ->
            running != null && !running.isDone()
                ? running
                : CompletableFuture.runAsync(() -> lookUp(host), PartnerLinks::inBackground));
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "partner-look-up");
    thread.setDaemon(true);
    thread.start();
  }

  private void lookUp(String host) {
    try {
      // In a fixed order, or round-robin DNS would move the connection at each look-up.
      resolved.put(
          host,
          Stream.of(InetAddress.getAllByName(host))
              .sorted(
                  Comparator.comparing(
                          (InetAddress one) -> (one instanceof Inet4Address) != overIpv4)
                      .thenComparing(InetAddress::getHostAddress))
              .toList());
    } catch (UnknownHostException e) {
      LOG.debug("Could not resolve {}", host, e);
    }
  }

  private InetSocketAddress socketOf(Partner partner) {
    int port = partner.address().port();
    return hostsOf(partner).stream()
        .findFirst()
        .map(host -> new InetSocketAddress(host, port))
        .orElseGet(() -> new InetSocketAddress(port));
  }

  /** Partners at one address share its connection, so the certificate must do for them all. */
  private boolean isTrustedAt(InetSocketAddress remote, List<X509Certificate> chain) {
    List<Partner> there =
        directory.view().partners().stream()
            .filter(
                partner -> !partner.certificates().isEmpty() && socketOf(partner).equals(remote))
            .toList();
    return !there.isEmpty() && there.stream().allMatch(partner -> isProvenBy(partner, chain));
  }
}
