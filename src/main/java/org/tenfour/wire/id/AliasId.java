package org.tenfour.wire.id;

/** A functional alias: a role, such as incident commander, that a user takes on for a time. */
public record AliasId(String uri) {
  public AliasId {
    uri = Uris.canonical("functional alias", uri);
  }

  @Override
  public String toString() {
    return uri;
  }
}
