package org.tenfour.call;

import java.util.List;
import java.util.Optional;
import org.tenfour.wire.id.GroupId;

/** The calls in progress, for whoever watches the server. */
public interface Calls {
  /** Waits for each group to finish what it was asked earlier. */
  List<CallSummary> inProgress();

  /** As of the latest {@link CallChanged}. Never waits. */
  Optional<CallSummary> of(GroupId group);

  /** As of the latest {@link CallChanged}. Never waits. */
  Optional<CallSummary> of(SessionId session);
}
