package org.tenfour.client;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.floor.Urgency;

/** The Resource-Priority of each kind of call (RFC 8101). They should be the server's. */
public record ResourcePriorities(String emergency, String imminentPeril, String normal) {
  public static final ResourcePriorities DEFAULT =
      new ResourcePriorities("mcpttp.15", "mcpttp.8", "mcpttp.0");

  static final String HEADER = "Resource-Priority";

  public ResourcePriorities {
    for (String value : List.of(emergency, imminentPeril, normal)) {
      if (!value.matches("mcptt[pq]\\.(1[0-5]|\\d)")) {
        throw new IllegalArgumentException(
            "'" + value + "' is not a resource priority such as mcpttp.15");
      }
    }
  }

  String of(Urgency urgency) {
    return switch (urgency) {
      case EMERGENCY -> emergency;
      case IMMINENT_PERIL -> imminentPeril;
      case NORMAL -> normal;
    };
  }

  /** Empty when the value stands for no kind of call, or for several. */
  Optional<Urgency> meaning(String value) {
    List<Urgency> kinds =
        Stream.of(Urgency.values()).filter(kind -> of(kind).equalsIgnoreCase(value)).toList();
    return kinds.size() == 1 ? Optional.of(kinds.get(0)) : Optional.empty();
  }
}
