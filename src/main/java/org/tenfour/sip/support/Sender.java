package org.tenfour.sip.support;

import org.jspecify.annotations.Nullable;
import org.tenfour.directory.User;
import org.tenfour.registration.Binding;
import org.tenfour.wire.sip.Flow;

/**
 * The registered user who is proven to have sent a request.
 *
 * @param flow the way back to the client
 * @param binding null when the request came on another flow, or does not show which of the clients
 *     behind a proxy sent it
 */
public record Sender(User user, Flow flow, @Nullable Binding binding, Access access) {
  /** What proves that a later request in a dialog is the same user's. */
  public enum Access {
    /** The flow, which is the client's own. */
    DIRECT,
    /** Credentials, since others share the proxy's flow. */
    EDGE,
    /** The word of a trusted core. */
    CORE
  }

  static Sender at(User user, Binding binding) {
    Access relayed = binding.isAtCore() ? Access.CORE : Access.EDGE;
    return new Sender(
        user, binding.flow(), binding, binding.relay() == null ? Access.DIRECT : relayed);
  }
}
