package org.tenfour.call.group;

import java.util.concurrent.CompletionStage;
import org.tenfour.call.CallHome;
import org.tenfour.call.Notice;
import org.tenfour.wire.id.GroupId;

/** Other groups, here or at a partner, as one that is patched with them needs them. */
interface Neighbours {
  /** Refuses by throwing. */
  CallHome homeOf(GroupId group);

  /** False when that is worth trying again. */
  CompletionStage<Boolean> relay(GroupId from, GroupId to, Notice change);
}
