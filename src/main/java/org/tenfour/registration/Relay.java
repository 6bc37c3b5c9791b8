package org.tenfour.registration;

import java.util.List;

/**
 * The proxies between the server and a client. The flow of such a binding is shared with other
 * users, so it proves nothing about who sent a request.
 *
 * @param route the Route values of a request that starts a dialog with the client
 */
public record Relay(Kind kind, List<String> route) {
  /** Who registered the client. */
  public enum Kind {
    /** The client itself, through an edge proxy (RFC 3327). */
    EDGE,
    /** An IMS core, which passed on the client's REGISTER. */
    CORE,
    /** An IMS core that did not: the binding stands for all of the user's clients there. */
    CORE_FOR_ALL
  }

  public Relay {
    route = List.copyOf(route);
  }
}
