package org.tenfour.wire.id;

/** An MCPTT group ID. */
public record GroupId(String uri) {
  public GroupId {
    uri = Uris.canonical("group ID", uri);
  }

  @Override
  public String toString() {
    return uri;
  }
}
