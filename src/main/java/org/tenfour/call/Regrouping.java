package org.tenfour.call;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * What a partner's group may ask of one of ours about a temporary group. Each refuses by throwing.
 */
public interface Regrouping {
  /** The counterpart of {@link Partners#authorise}. Gives the constituent's kind of call. */
  SessionType authorise(GroupId constituent, McpttId user);

  /** The counterpart of {@link Partners#regroup}. */
  CompletionStage<Void> regroup(GroupId constituent, GroupId temporary, Duration lease);

  /** The counterpart of {@link Partners#relay}. Completes when the change is on disk. */
  CompletionStage<Void> relayed(GroupId from, GroupId to, Indications change);
}
