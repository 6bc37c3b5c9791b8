package org.tenfour.media.relay;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.time.Scheduler;

/** Which address is which leg's on one socket. An address belongs to the first leg that has it. */
final class Routes {
  /** Every member knows a talker's SSRC, so that alone must not move an address in use. */
  private static final long QUIET_NANOS = Duration.ofSeconds(1).toNanos();

  private final Map<Endpoint, Route> owners = new HashMap<>();
  private final List<Route> learners = new ArrayList<>();
  private final List<Route> displaced = new ArrayList<>();
  private final MediaMeters meters;
  private final Scheduler clock;
  private final BooleanSupplier legExpected;

  Routes(MediaMeters meters, Scheduler clock, BooleanSupplier legExpected) {
    this.meters = meters;
    this.clock = clock;
    this.legExpected = legExpected;
  }

  /** Follows an offer or answer. One that changes nothing keeps what was learnt. */
  void state(Route route, @Nullable InetSocketAddress address, @Nullable InetAddress learnFrom) {
    Endpoint stated = address == null ? null : Endpoint.of(address);
    Endpoint host = learnFrom == null ? null : Endpoint.of(learnFrom);
    if (Objects.equals(stated, route.stated) && Objects.equals(host, route.learnFrom)) {
      return;
    }
    Endpoint former = forget(route);
    route.stated = stated;
    route.learnFrom = host;
    if (stated != null && host != null) {
      learners.add(route);
    }
    if (stated != null && owners.putIfAbsent(stated, route) == null) {
      route.address = stated;
    } else if (stated != null) {
      displaced.add(route);
    }
    passOn(former);
  }

  void remove(Route route) {
    passOn(forget(route));
  }

  /** The route that has this address now. */
  @Nullable Route owner(Endpoint from) {
    return owners.get(from);
  }

  /** The route of a well-formed packet, which may teach a leg behind NAT its address. */
  @Nullable Route claim(Endpoint from, long ssrc) {
    Route route = owners.get(from);
    if (route == null) {
      route = learner(from, ssrc);
      if (route == null) {
        return null;
      }
      move(route, from.copy());
    }
    route.learnt = true;
    route.heardAt = clock.nanos();
    if (ssrc != Route.NO_SSRC) {
      route.ssrc = ssrc;
      route.provisional = false;
    }
    return route;
  }

  /**
   * The leg that stated the address. Or else the one leg at that host that has used the SSRC, that
   * is still unheard, or whose address is provisional, in this order.
   */
  private @Nullable Route learner(Endpoint from, long ssrc) {
    Route rebound = null;
    Route unheard = null;
    Route provisional = null;
    int rebounds = 0;
    int unheards = 0;
    int provisionals = 0;
    for (int i = 0; i < learners.size(); i++) {
      Route route = learners.get(i);
      if (from.equals(route.stated)) {
        return route;
      }
      if (route.learnFrom == null || !route.learnFrom.sameHost(from)) {
        continue;
      }
      if (!route.learnt) {
        unheard = route;
        unheards++;
      } else if (route.end.hasUsed(ssrc)) {
        rebound = route;
        rebounds++;
      } else if (route.provisional) {
        provisional = route;
        provisionals++;
      }
    }
    if (rebound != null) {
      return rebounds == 1 && mayMove(rebound) ? rebound : null;
    }
    if (unheard != null) {
      return unheards == 1 ? unheard : null;
    }
    // While a leg has yet to join on this port, the packet may well be its first.
    boolean replaces = provisionals == 1 && ssrc != Route.NO_SSRC && !legExpected.getAsBoolean();
    return replaces ? provisional : null;
  }

  /** A provisional address has no protection, or empty datagrams could keep the client out. */
  private boolean mayMove(Route route) {
    return route.provisional || clock.nanos() - route.heardAt >= QUIET_NANOS;
  }

  private void move(Route route, Endpoint to) {
    boolean stated = to.equals(route.stated);
    boolean wasAstray = stated || !route.learnt || route.provisional;
    Endpoint former = vacate(route);
    route.address = to;
    route.provisional = !stated;
    if (stated) {
      // It may have been a stranger's, and would let that one back in.
      route.ssrc = Route.NO_SSRC;
    }
    owners.put(to, route);
    meters.learnt.increment();
    if (wasAstray) {
      route.end.reached(route);
    }
    passOn(former);
  }

  private @Nullable Endpoint forget(Route route) {
    learners.remove(route);
    route.learnt = false;
    route.provisional = false;
    return vacate(route);
  }

  private @Nullable Endpoint vacate(Route route) {
    Endpoint former = route.address;
    displaced.remove(route);
    owners.remove(former);
    route.address = null;
    return former;
  }

  /** A client that restarts may join from its old ports before its old leg has gone. */
  private void passOn(@Nullable Endpoint address) {
    if (address == null || owners.containsKey(address)) {
      return;
    }
    for (Route route : displaced) {
      if (Objects.equals(address, route.stated)) {
        displaced.remove(route);
        route.address = address;
        owners.put(address, route);
        route.end.reached(route);
        return;
      }
    }
  }
}
