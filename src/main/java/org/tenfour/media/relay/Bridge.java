package org.tenfour.media.relay;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.RejectCause;

/** Two pairs of ports, back to back. It binds them at once, and posts the rest to its loop. */
final class Bridge implements MediaBridge {
  private final Context context;
  private final PortPair nearPorts;
  private final PortPair farPorts;
  private final Consumer<Bridge> onClose;
  private final AtomicBoolean closing = new AtomicBoolean();
  private final Distributor distributor;
  private final List<CompletableFuture<Void>> draining = new ArrayList<>();
  private @Nullable BridgeSide near;
  private @Nullable BridgeSide far;
  private boolean closed;

  Bridge(Context context, Consumer<Bridge> onClose) throws MediaUnavailableException {
    this.context = context;
    this.onClose = onClose;
    nearPorts = PortPair.bind(context, false);
    try {
      farPorts = PortPair.bind(context, false);
    } catch (MediaUnavailableException e) {
      nearPorts.close();
      throw e;
    }
    distributor = new Distributor(context.clock());
    context.meters().bridges.incrementAndGet();
    for (PortPair ports : List.of(nearPorts, farPorts)) {
      ports.expect(1);
      context.loop().execute(() -> ports.listen(context.meters()));
    }
  }

  @Override
  public LocalMedia near() {
    return nearPorts.local();
  }

  @Override
  public LocalMedia far() {
    return farPorts.local();
  }

  @Override
  public void connectNear(RemoteMedia remote) {
    post(() -> near = connect(near, nearPorts, remote, far));
  }

  @Override
  public void connectFar(RemoteMedia remote) {
    post(() -> far = connect(far, farPorts, remote, near));
  }

  @Override
  public void grantEarly(int seconds, int priority) {
    post(
        () -> {
          if (near != null) {
            near.tell(
                own(FloorMessageType.GRANTED)
                    .with(FloorField.DURATION, seconds)
                    .with(FloorField.PRIORITY, priority));
          }
        });
  }

  @Override
  public void withdrawGrant() {
    post(
        () -> {
          if (near != null) {
            nearPorts.voice().poll();
            near.waiting().skipSpeech();
            near.tell(
                own(FloorMessageType.REVOKE)
                    .with(FloorField.REJECT_CAUSE, RejectCause.REVOKE_PREEMPTED));
          }
        });
  }

  @Override
  public CompletionStage<Void> drained() {
    CompletableFuture<Void> drained = new CompletableFuture<>();
    // Its last words may still be in the sockets.
    post(nearPorts.voice()::poll);
    post(nearPorts.floor()::poll);
    context
        .loop()
        .execute(
            () -> {
              draining.add(drained);
              tellIfDrained();
            });
    return drained;
  }

  @Override
  public void close() {
    if (closing.compareAndSet(false, true)) {
      onClose.accept(this);
      post(this::free);
    }
  }

  private BridgeSide connect(
      @Nullable BridgeSide known,
      PortPair ports,
      RemoteMedia remote,
      @Nullable BridgeSide opposite) {
    if (known != null) {
      known.follow(remote);
      return known;
    }
    BridgeSide side =
        new BridgeSide(
            context,
            ports,
            remote,
            distributor,
            ports.equals(nearPorts),
            () -> post(this::tellIfDrained));
    ports.expect(-1);
    if (opposite != null) {
      side.passTo(opposite);
      opposite.passTo(side);
    }
    ports.retryHeld();
    return side;
  }

  private static FloorMessage own(FloorMessageType type) {
    return FloorMessage.of(type, ThreadLocalRandom.current().nextInt());
  }

  private void tellIfDrained() {
    if (closed || near == null || near.waiting().isDrained()) {
      draining.forEach(drained -> drained.complete(null));
      draining.clear();
    }
  }

  private void free() {
    closed = true;
    if (near != null) {
      near.waiting().discard();
    }
    if (far != null) {
      far.waiting().discard();
    }
    nearPorts.close();
    farPorts.close();
    context.meters().bridges.decrementAndGet();
    tellIfDrained();
  }

  private void post(Runnable task) {
    context
        .loop()
        .execute(
            () -> {
              if (!closed) {
                task.run();
              }
            });
  }
}
