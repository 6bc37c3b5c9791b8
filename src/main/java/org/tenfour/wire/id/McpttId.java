package org.tenfour.wire.id;

/** A user's MCPTT ID. */
public record McpttId(String uri) {
  public McpttId {
    uri = Uris.canonical("MCPTT ID", uri);
  }

  @Override
  public String toString() {
    return uri;
  }
}
