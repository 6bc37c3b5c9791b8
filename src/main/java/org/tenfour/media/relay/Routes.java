package org.tenfour.media.relay;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.socket.Endpoint;

/** Which address is which leg's on one socket. An address belongs to the first leg that has it. */
final class Routes {
  private final Map<Endpoint, Route> owners = new HashMap<>();
  private final List<Route> learners = new ArrayList<>();
  private final List<Route> displaced = new ArrayList<>();
  private final MediaMeters meters;

  Routes(MediaMeters meters) {
    this.meters = meters;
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
    if (ssrc != Route.NO_SSRC) {
      route.ssrc = ssrc;
    }
    return route;
  }

  /** The one leg at that host that has used the SSRC, or else the one that is still unheard. */
  private @Nullable Route learner(Endpoint from, long ssrc) {
    Route rebound = null;
    Route unheard = null;
    int rebounds = 0;
    int unheards = 0;
    for (int i = 0; i < learners.size(); i++) {
      Route route = learners.get(i);
      if (route.learnFrom == null || !route.learnFrom.sameHost(from)) {
        continue;
      }
      if (!route.learnt) {
        unheard = route;
        unheards++;
      } else if (route.leg.hasUsed(ssrc)) {
        rebound = route;
        rebounds++;
      }
    }
    if (rebounds > 0) {
      return rebounds == 1 ? rebound : null;
    }
    return unheards == 1 ? unheard : null;
  }

  private void move(Route route, Endpoint to) {
    Endpoint former = vacate(route);
    route.address = to;
    owners.put(to, route);
    meters.learnt.increment();
    if (!route.learnt) {
      route.leg.reached(route);
    }
    passOn(former);
  }

  private @Nullable Endpoint forget(Route route) {
    learners.remove(route);
    route.learnt = false;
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
        route.leg.reached(route);
        return;
      }
    }
  }
}
