package org.tenfour.client;

import java.util.Optional;
import org.tenfour.wire.sip.SipMessage;

/** The server said no. */
public final class RequestRefusedException extends ClientException {
  private final int status;
  private final Optional<String> warning;

  RequestRefusedException(String what, SipMessage response) {
    super(
        "%s refused: %d %s%s"
            .formatted(what, response.status(), response.reason(), explanation(response)));
    this.status = response.status();
    this.warning = warningOf(response);
  }

  /** On a pre-established session, where the warning stands for the status. It may be empty. */
  RequestRefusedException(String what, int status, String warning) {
    super(
        "%s refused: %d%s".formatted(what, status, warning.isEmpty() ? "" : " (" + warning + ")"));
    this.status = status;
    this.warning = Optional.of(warning).filter(text -> !text.isEmpty());
  }

  /** The SIP status code. */
  public int status() {
    return status;
  }

  /** The text of the Warning header, such as "120 user is not affiliated to this group". */
  public Optional<String> warning() {
    return warning;
  }

  /** The response itself when it is a 2xx. */
  static SipMessage check(String what, SipMessage response) {
    if (!response.isSuccess()) {
      throw new RequestRefusedException(what, response);
    }
    return response;
  }

  private static String explanation(SipMessage response) {
    return warningOf(response)
        .map(text -> " (" + text + ")")
        .orElse(response.status() == 401 ? " (the user name, password or keys are wrong)" : "");
  }

  private static Optional<String> warningOf(SipMessage response) {
    return Line.warnings(response).stream().findFirst();
  }
}
