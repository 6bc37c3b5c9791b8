package org.tenfour.sip.support;

import java.util.List;

/** Ends the handling of a request with a 401. */
final class ChallengeException extends RuntimeException {
  private final List<String> challenges;

  ChallengeException(List<String> challenges) {
    super(null, null, false, false);
    this.challenges = challenges;
  }

  List<String> challenges() {
    return challenges;
  }
}
