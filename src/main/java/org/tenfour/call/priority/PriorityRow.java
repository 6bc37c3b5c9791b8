package org.tenfour.call.priority;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Alert;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** The stored form of a {@link PriorityState}. */
@Entity
@Table(name = "priority_state")
final class PriorityRow {
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Content(Urgency urgency, List<String> users, String since, List<Raised> alerts) {}

  private record Raised(
      String user,
      String raised,
      @Nullable String alias,
      String organization,
      @Nullable String location) {

    static Raised of(Alert alert) {
      return new Raised(
          alert.user().uri(),
          alert.raised().toString(),
          alert.alias() == null ? null : alert.alias().uri(),
          alert.organization(),
          alert.location());
    }

    Alert alert() {
      return new Alert(
          new McpttId(user),
          Instant.parse(raised),
          alias == null ? null : new AliasId(alias),
          organization,
          location);
    }
  }

  @Id
  @Column(name = "group_id")
  private String group;

  private String content;

  PriorityRow() {}

  PriorityRow(GroupId group, PriorityState state) {
    this.group = group.uri();
    content =
        JSON.valueToTree(
                new Content(
                    state.urgency(),
                    state.users().stream().map(McpttId::uri).toList(),
                    state.since().toString(),
                    state.alerts().stream().map(Raised::of).toList()))
            .toString();
  }

  GroupId group() {
    return new GroupId(group);
  }

  PriorityState state() {
    try {
      Content read = JSON.readValue(content, Content.class);
      return new PriorityState(
          read.urgency(),
          read.users().stream().map(McpttId::new).toList(),
          Instant.parse(read.since()),
          read.alerts().stream().map(Raised::alert).toList());
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("the stored priority state of " + group + " is damaged", e);
    }
  }
}
