package org.tenfour.wire;

/** Input that breaks its format. The message names the cause and is fit to send to the peer. */
public final class MalformedException extends IllegalArgumentException {
  public MalformedException(String cause) {
    super(cause);
  }

  public MalformedException(String cause, Throwable detail) {
    super(cause, detail);
  }
}
