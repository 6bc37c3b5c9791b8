package org.tenfour.remote;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

class OpenRequestsTest {
  @Test
  void theOldestGivesWay() {
    OpenRequests<GroupId> requests = new OpenRequests<>(new ManualScheduler());
    McpttId desk = new McpttId("tel:desk");
    GroupId group = new GroupId("tel:fire");
    for (int i = 0; i <= OpenRequests.MAX_PER_USER; i++) {
      requests.open(desk, new McpttId("tel:" + i), group);
    }

    assertThat(requests.close(desk, new McpttId("tel:0"), group)).isFalse();
    assertThat(requests.close(desk, new McpttId("tel:1"), group)).isTrue();
  }
}
