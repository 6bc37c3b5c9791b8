package org.tenfour.call.group;

import java.util.function.Consumer;
import org.tenfour.floor.FloorStatus;
import org.tenfour.media.MediaListener;

/** Carries the events of a call's media plane to the group's executor. */
record MediaEvents(
    Scope scope, Runnable onInactive, Consumer<FloorStatus> onFloor, Runnable onUplinkLost)
    implements MediaListener {
  @Override
  public void inactive() {
    scope.owner().execute(onInactive);
  }

  @Override
  public void floorChanged(FloorStatus status) {
    scope.owner().execute(() -> onFloor.accept(status));
  }

  @Override
  public void uplinkLost() {
    scope.owner().execute(onUplinkLost);
  }
}
