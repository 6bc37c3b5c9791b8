package org.tenfour.client;

/** Why something that was asked of the client did not happen. The message is fit to show a user. */
public class ClientException extends RuntimeException {
  public ClientException(String cause) {
    super(cause);
  }

  public ClientException(String cause, Throwable detail) {
    super(cause, detail);
  }
}
