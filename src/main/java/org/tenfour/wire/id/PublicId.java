package org.tenfour.wire.id;

/** A name at the SIP layer: a public user identity or a public service identity. */
public record PublicId(String uri) {
  public PublicId {
    uri = Uris.canonical("public identity", uri);
  }

  @Override
  public String toString() {
    return uri;
  }
}
