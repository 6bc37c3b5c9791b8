package org.tenfour.media;

/** No port or connection is free. */
public final class MediaUnavailableException extends Exception {
  public MediaUnavailableException(String cause) {
    super(cause);
  }

  public MediaUnavailableException(String cause, Throwable detail) {
    super(cause, detail);
  }
}
