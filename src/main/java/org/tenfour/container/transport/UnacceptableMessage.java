package org.tenfour.container.transport;

/** Why a message never reaches the stack. */
final class UnacceptableMessage extends Exception {
  private final int status;

  /** The cause goes into a Warning header as it is, so it quotes nothing of the message. */
  UnacceptableMessage(int status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }

  int status() {
    return status;
  }

  String phrase() {
    return switch (status) {
      case 413 -> "Request Entity Too Large";
      case 481 -> "Call/Transaction Does Not Exist";
      case 503 -> "Service Unavailable";
      case 505 -> "Version Not Supported";
      default -> "Bad Request";
    };
  }
}
