package org.tenfour.wire.id;

import org.tenfour.wire.MalformedException;

/** An MCPTT client ID. It should be a UUID URN, but real clients send other text too. */
public record ClientId(String text) {
  public ClientId {
    text = text.strip();
    if (text.isEmpty() || text.length() > Uris.MAX_LENGTH) {
      throw new MalformedException("a client ID has 1 to " + Uris.MAX_LENGTH + " characters");
    }
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new MalformedException("a client ID holds no control characters");
    }
  }

  @Override
  public String toString() {
    return text;
  }
}
