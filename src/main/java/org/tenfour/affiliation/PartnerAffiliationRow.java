package org.tenfour.affiliation;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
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
}
