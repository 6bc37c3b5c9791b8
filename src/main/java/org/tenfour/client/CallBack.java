package org.tenfour.client;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.wire.id.McpttId;

/**
 * Another user's request to be called (TS 24.379 11.1.5.2).
 *
 * @param time as the requester has written it
 */
public record CallBack(McpttId by, Level urgency, Optional<String> time) {
  /** The urgency-ind. */
  public enum Level {
    LOW,
    NORMAL,
    HIGH;

    public static Optional<Level> named(String text) {
      return Stream.of(values()).filter(one -> one.name().equalsIgnoreCase(text)).findFirst();
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
