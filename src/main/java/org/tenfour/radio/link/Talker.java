package org.tenfour.radio.link;

import java.util.Optional;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.UnitId;

/**
 * A user as radios are shown one.
 *
 * @param user empty for one who has asked for privacy
 * @param name for a display; empty text when nothing is known
 */
public record Talker(Optional<McpttId> user, Optional<UnitId> unit, String name) {}
