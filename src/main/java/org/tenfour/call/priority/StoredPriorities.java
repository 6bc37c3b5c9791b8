package org.tenfour.call.priority;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.persistence.criteria.CriteriaQuery;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.tenfour.call.PriorityState;
import org.tenfour.store.Database;
import org.tenfour.wire.id.GroupId;

/** Priority states in the database. A calm group has no row. */
@Singleton
public final class StoredPriorities implements PriorityStore {
  private final Database database;

  @Inject
  public StoredPriorities(Database database) {
    this.database = database;
  }

  @Override
  public Map<GroupId, PriorityState> load() {
    return database.read(
        entities -> {
          CriteriaQuery<PriorityRow> all =
              entities.getCriteriaBuilder().createQuery(PriorityRow.class);
          all.from(PriorityRow.class);
          return entities.createQuery(all).getResultList().stream()
              .collect(Collectors.toMap(PriorityRow::group, PriorityRow::state));
        });
  }

  @Override
  public CompletionStage<Void> save(GroupId group, PriorityState state) {
    return database.write(
        entities -> {
          if (state.equals(PriorityState.CALM)) {
            Optional.ofNullable(entities.find(PriorityRow.class, group.uri()))
                .ifPresent(entities::remove);
          } else {
            entities.merge(new PriorityRow(group, state));
          }
        });
  }
}
