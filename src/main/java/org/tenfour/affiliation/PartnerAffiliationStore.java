package org.tenfour.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaDelete;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Root;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.tenfour.store.Database;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * The affiliations that partners may hold for our users. They never expire there, so each is
 * remembered from before it is published until its withdrawal has been answered.
 */
@Singleton
public final class PartnerAffiliationStore {
  /** A user of ours and a partner's group. */
  public record UserInGroup(McpttId user, GroupId group) {}

  private final Database database;

  @Inject
  public PartnerAffiliationStore(Database database) {
    this.database = database;
  }

  /** Reads on the caller's thread. */
  public List<UserInGroup> load() {
    return database.read(
        entities -> {
          CriteriaQuery<PartnerAffiliationRow> query =
              entities.getCriteriaBuilder().createQuery(PartnerAffiliationRow.class);
          query.from(PartnerAffiliationRow.class);
          return entities
              .createQuery(query)
              .getResultStream()
              .map(PartnerAffiliationRow::key)
              .toList();
        });
  }

  public CompletionStage<Void> add(UserInGroup key) {
    return database.write(
        entities -> {
          delete(entities, key);
          entities.persist(new PartnerAffiliationRow(key));
        });
  }

  /** A failure costs one more withdrawal after the next start. */
  public CompletionStage<Void> remove(UserInGroup key) {
    return database.write(entities -> delete(entities, key));
  }

  private static void delete(EntityManager entities, UserInGroup key) {
    CriteriaBuilder criteria = entities.getCriteriaBuilder();
    CriteriaDelete<PartnerAffiliationRow> delete =
        criteria.createCriteriaDelete(PartnerAffiliationRow.class);
    Root<PartnerAffiliationRow> row = delete.from(PartnerAffiliationRow.class);
    delete.where(
        criteria.equal(row.get("user"), key.user().uri()),
        criteria.equal(row.get("group"), key.group().uri()));
    entities.createQuery(delete).executeUpdate();
  }
}
