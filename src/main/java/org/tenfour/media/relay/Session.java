package org.tenfour.media.relay;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorPolicy;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaLeg;
import org.tenfour.media.MediaListener;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.media.socket.MediaLoop;
import org.tenfour.wire.floor.FloorMessage;

/**
 * Call control's side of a {@link Relay}: it binds ports at once, and posts the rest to the loop.
 */
final class Session implements MediaSession {
  private final Context context;
  private final MediaLoop loop;
  private final Relay relay;
  private final Consumer<Session> onClose;
  private final AtomicBoolean closed = new AtomicBoolean();
  private @Nullable PortPair shared;

  Session(
      Context context,
      FloorPolicy policy,
      FloorRules rules,
      MediaListener listener,
      Consumer<Session> onClose) {
    this.context = context;
    this.onClose = onClose;
    loop = context.loop();
    relay = new Relay(context, policy, rules, listener);
    context.meters().sessions.incrementAndGet();
  }

  @Override
  public MediaLeg addLeg(boolean ownPorts) throws MediaUnavailableException {
    if (closed.get()) {
      throw new MediaUnavailableException("the media session is closed");
    }
    PortPair ports = ownPorts || shared == null ? bind(!ownPorts) : shared;
    if (!ownPorts) {
      shared = ports;
    }
    // Not left to the loop, which reads its sockets before it runs its tasks.
    ports.expect(1);
    Seat seat = new Seat(ports);
    loop.execute(() -> relay.reserve(seat));
    return new Handle(seat);
  }

  @Override
  public void expectListeners(boolean expected) {
    loop.execute(() -> relay.expectListeners(expected));
  }

  @Override
  public void setUrgency(Urgency urgency) {
    loop.execute(() -> relay.setUrgency(urgency));
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      onClose.accept(this);
      loop.execute(
          () -> {
            relay.close();
            context.meters().sessions.decrementAndGet();
          });
    }
  }

  private PortPair bind(boolean forAll) throws MediaUnavailableException {
    PortPair ports = PortPair.bind(context, forAll);
    loop.execute(() -> relay.open(ports));
    return ports;
  }

  private final class Handle implements MediaLeg {
    private final Seat seat;

    Handle(Seat seat) {
      this.seat = seat;
    }

    @Override
    public LocalMedia local() {
      return seat.ports.local();
    }

    @Override
    public void join(
        RemoteMedia remote,
        FloorProfile profile,
        FloorEntry entry,
        Consumer<ImplicitOutcome> joined) {
      loop.execute(() -> joined.accept(relay.join(seat, remote, profile, entry)));
    }

    @Override
    public void joinAsTrunk(RemoteMedia remote) {
      loop.execute(() -> relay.joinAsTrunk(seat, remote));
    }

    @Override
    public void joinAsUplink(RemoteMedia remote, Consumer<List<FloorMessage>> talkers) {
      loop.execute(() -> talkers.accept(relay.joinAsUplink(seat, remote)));
    }

    @Override
    public void receive(FloorMessage message) {
      loop.execute(() -> relay.receive(seat, message));
    }

    @Override
    public void update(RemoteMedia remote, FloorProfile profile) {
      loop.execute(() -> relay.update(seat, remote, profile));
    }

    @Override
    public void requestFloor(boolean grantInAnswer, Consumer<ImplicitOutcome> decided) {
      loop.execute(() -> decided.accept(relay.requestFloor(seat, grantInAnswer)));
    }

    @Override
    public void close() {
      loop.execute(() -> relay.remove(seat));
    }
  }
}
