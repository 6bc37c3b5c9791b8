package org.tenfour.call;

import java.util.Optional;
import org.tenfour.wire.sdp.FloorParameters;

/**
 * The controlling role's yes to a change within a call.
 *
 * @param replaces the other party's dialog, when the change has announced a transfer
 */
public record Renegotiated(FloorParameters floor, Sequel sequel, Optional<String> replaces) {
  public Renegotiated(FloorParameters floor, Sequel sequel) {
    this(floor, sequel, Optional.empty());
  }
}
