package org.tenfour.publication;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toUnmodifiableList;

import jakarta.persistence.EntityManager;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaDelete;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Root;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.tenfour.store.Database;
import org.tenfour.wire.id.McpttId;

/** The rows of one event package. Criteria queries spare the start-up cost of the JPQL parser. */
final class PublicationStore<T> {
  private final Database database;
  private final EventPackage<T> kind;

  PublicationStore(Database database, EventPackage<T> kind) {
    this.database = database;
    this.kind = kind;
  }

  Map<McpttId, List<Publication<T>>> load() {
    return database.read(this::rows).stream()
        .sorted(Comparator.comparingInt(PublicationRow::place))
        .collect(
            groupingBy(
                PublicationRow::user, mapping(row -> row.publication(kind), toUnmodifiableList())));
  }

  /** Replaces all of the user's rows, so that any write that succeeds mends one that failed. */
  CompletableFuture<Void> save(McpttId user, List<Publication<T>> publications) {
    return database.write(
        entities -> {
          delete(entities, user);
          for (int place = 0; place < publications.size(); place++) {
            entities.persist(new PublicationRow(kind, user, place, publications.get(place)));
          }
        });
  }

  private List<PublicationRow> rows(EntityManager entities) {
    CriteriaBuilder criteria = entities.getCriteriaBuilder();
    CriteriaQuery<PublicationRow> query = criteria.createQuery(PublicationRow.class);
    Root<PublicationRow> row = query.from(PublicationRow.class);
    query.where(criteria.equal(row.get("event"), kind.name()));
    return entities.createQuery(query).getResultList();
  }

  private void delete(EntityManager entities, McpttId user) {
    CriteriaBuilder criteria = entities.getCriteriaBuilder();
    CriteriaDelete<PublicationRow> delete = criteria.createCriteriaDelete(PublicationRow.class);
    Root<PublicationRow> row = delete.from(PublicationRow.class);
    delete.where(
        criteria.equal(row.get("user"), user.uri()), criteria.equal(row.get("event"), kind.name()));
    entities.createQuery(delete).executeUpdate();
  }
}
