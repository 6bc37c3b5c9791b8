package org.tenfour.directory;

/** An identity that already belongs to another entry, or to the service. */
public final class IdentityTakenException extends RuntimeException {
  IdentityTakenException(String uri, String holder) {
    super(uri + " is already the identity of " + holder);
  }
}
