package org.tenfour.affiliation;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** The stored form of a {@link PartnerAffiliationStore.UserInGroup}. */
@Entity
@Table(name = "partner_affiliation")
final class PartnerAffiliationRow {
  @Id
  @Column(name = "mcptt_id")
  private String user;

  @Id
  @Column(name = "group_id")
  private String group;

  PartnerAffiliationRow() {}

  PartnerAffiliationRow(PartnerAffiliationStore.UserInGroup key) {
    user = key.user().uri();
    group = key.group().uri();
  }

  PartnerAffiliationStore.UserInGroup key() {
    return new PartnerAffiliationStore.UserInGroup(new McpttId(user), new GroupId(group));
  }

  /** The row is its own composite ID, which Hibernate compares. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PartnerAffiliationRow row
        && Objects.equals(user, row.user)
        && Objects.equals(group, row.group);
  }

  @Override
  public int hashCode() {
    return Objects.hash(user, group);
  }
}
