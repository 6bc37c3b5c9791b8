package org.tenfour.call;

import java.util.UUID;

/** What tells one call's MCPTT session identity from another's (TS 24.379 4.5). */
public record SessionId(String token) {
  public static SessionId random() {
    return new SessionId(UUID.randomUUID().toString());
  }

  @Override
  public String toString() {
    return token;
  }
}
