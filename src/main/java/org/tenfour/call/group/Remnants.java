package org.tenfour.call.group;

import java.util.function.Consumer;
import org.tenfour.call.PriorityState;

/**
 * Ends the emergencies and alerts that a temporary group has brought, once it is out of touch with
 * no patch to say so. Nobody would cancel them otherwise.
 */
final class Remnants {
  private final Scope scope;
  private final Patch patch;
  private final GroupPriority priority;
  private final Consumer<PriorityState> apply;
  private boolean linked;
  private boolean awaitsLease;

  Remnants(Scope scope, Patch patch, GroupPriority priority, Consumer<PriorityState> apply) {
    this.scope = scope;
    this.patch = patch;
    this.priority = priority;
    this.apply = apply;
  }

  /** Gives a partner the time of one lease to take up a patch from before the server's start. */
  void resume() {
    awaitsLease = !patch.alone(priority.state()).equals(priority.state());
    if (awaitsLease) {
      scope.timers().after(PartnerPatches.LEASE, this::shed);
    }
  }

  boolean awaitsLease() {
    return awaitsLease;
  }

  /** Whether the group's call has an uplink, after each event. */
  void follow(boolean hasUplink) {
    if (linked && !hasUplink) {
      scope.owner().execute(this::shed);
    }
    linked = hasUplink;
  }

  private void shed() {
    awaitsLease = false;
    PriorityState rest = patch.alone(priority.state());
    if (!linked && !rest.equals(priority.state())) {
      apply.accept(rest);
    }
  }
}
