package org.tenfour.client.sip;

import java.util.List;
import java.util.Optional;
import org.tenfour.wire.sip.SipMessage;

/** Answers the server's challenges (RFC 3261 22). */
public interface Authenticator {
  /**
   * The value of an Authorization header, or empty to let the refusal stand.
   *
   * @param request as it was sent, with any credentials that were just turned down
   * @param challenges the values of WWW-Authenticate or Proxy-Authenticate
   */
  Optional<String> answer(SipMessage request, List<String> challenges);
}
