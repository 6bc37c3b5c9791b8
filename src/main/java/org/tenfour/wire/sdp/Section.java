package org.tenfour.wire.sdp;

import java.util.List;
import java.util.Optional;

/** An m= line and the lines under it. */
record Section(String media, int port, String protocol, List<String> formats, Lines lines) {
  /** The lines of a media section, or of the session before the first. */
  record Lines(List<String> all) {
    /** What follows the prefix in the first line that has it, in any letter case. */
    Optional<String> after(String prefix) {
      return all.stream()
          .filter(line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
          .findFirst()
          .map(line -> line.substring(prefix.length()).strip());
    }

    Optional<Direction> direction() {
      for (Direction direction : Direction.values()) {
        if (after("a=" + direction.attribute()).filter(String::isEmpty).isPresent()) {
          return Optional.of(direction);
        }
      }
      return Optional.empty();
    }
  }

  boolean isOpen(String wantedMedia, String wantedProtocol) {
    return port != 0
        && media.equalsIgnoreCase(wantedMedia)
        && protocol.equalsIgnoreCase(wantedProtocol);
  }
}
