package org.tenfour.alias;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.persistence.criteria.CriteriaQuery;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tenfour.alias.Holding.Activation;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/** The stored form of a {@link Holding}. */
@Entity
@Table(name = "alias_holding")
final class HoldingRow {
  @Id
  @Column(name = "mcptt_id")
  private String user;

  private String tag;
  private long expires;
  private String content;

  HoldingRow() {}

  private HoldingRow(McpttId user, Holding holding) {
    this.user = user.uri();
    tag = holding.tag();
    expires = holding.expires().toEpochMilli();
    content =
        holding.activations().stream()
            .map(one -> one.serial() + " " + one.alias())
            .collect(Collectors.joining("\n"));
  }

  static Map<McpttId, Holding> load(EntityManager entities) {
    CriteriaQuery<HoldingRow> all = entities.getCriteriaBuilder().createQuery(HoldingRow.class);
    all.from(HoldingRow.class);
    return entities.createQuery(all).getResultList().stream()
        .collect(Collectors.toMap(row -> new McpttId(row.user), HoldingRow::holding));
  }

  static void save(EntityManager entities, McpttId user, Holding holding) {
    if (!holding.equals(Holding.NONE)) {
      entities.merge(new HoldingRow(user, holding));
      return;
    }
    HoldingRow stored = entities.find(HoldingRow.class, user.uri());
    if (stored != null) {
      entities.remove(stored);
    }
  }

  private Holding holding() {
    List<Activation> activations =
        content
            .lines()
            .map(line -> line.split(" ", 2))
            .map(fields -> new Activation(new AliasId(fields[1]), Long.parseLong(fields[0])))
            .toList();
    return new Holding(tag, Instant.ofEpochMilli(expires), activations, List.of());
  }
}
