package org.tenfour.floor;

import java.util.List;
import org.tenfour.wire.id.McpttId;

/** Who holds the floor, and who waits for it in order. */
public record FloorStatus(List<McpttId> talkers, List<McpttId> queue) {
  public static final FloorStatus IDLE = new FloorStatus(List.of(), List.of());

  public FloorStatus {
    talkers = List.copyOf(talkers);
    queue = List.copyOf(queue);
  }
}
