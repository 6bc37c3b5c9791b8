package org.tenfour.call.priority;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.tenfour.call.PriorityState;
import org.tenfour.wire.id.GroupId;

/** Keeps priority states across a restart. */
public interface PriorityStore {
  Map<GroupId, PriorityState> load();

  /** Completes once the state is on disk, on a thread that must not be blocked. */
  CompletionStage<Void> save(GroupId group, PriorityState state);
}
