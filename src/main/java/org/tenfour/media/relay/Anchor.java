package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaAnchor;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.CallControl;
import org.tenfour.wire.floor.CallControl.Acknowledge;
import org.tenfour.wire.floor.CallControlCodec;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.rtp.RtpView;

/**
 * One pair of ports that serves a client and its call of the moment, which their addresses tell
 * apart. So a call binds no port for the client, and what an earlier call still sends is a
 * stranger's. It binds at once, and posts the rest to its loop.
 */
final class Anchor implements MediaAnchor {
  private final Context context;
  private final PortPair ports;
  private final Consumer<Acknowledge> listener;
  private final Consumer<Anchor> onClose;
  private final Distributor distributor;
  private final int ssrc = ThreadLocalRandom.current().nextInt();
  private final AtomicBoolean closing = new AtomicBoolean();

  /** Only call control touches it. */
  private boolean expecting;

  /** The same, as the loop sees it. */
  private boolean awaitsAttach;

  /** The client has answered the latest message, so what it sends next is for the coming call. */
  private boolean acknowledged;

  private @Nullable Side client;
  private @Nullable Side call;

  /** The ports of the last call, which may have been freed while its packets wait. */
  private List<Endpoint> former = List.of();

  private @Nullable ByteBuffer floorState;
  private boolean closed;

  Anchor(Context context, Consumer<Acknowledge> listener, Consumer<Anchor> onClose)
      throws MediaUnavailableException {
    this.context = context;
    this.listener = listener;
    this.onClose = onClose;
    ports = PortPair.bind(context, false);
    distributor = new Distributor(context.clock());
    distributor.keepNoFirstBurst();
    context.meters().anchors.incrementAndGet();
    context
        .loop()
        .execute(
            () -> {
              ports.voice().listen(guarded(new VoiceReader(context.meters())));
              ports.floor().listen(guarded(new FloorReader(context.meters())));
            });
  }

  @Override
  public LocalMedia local() {
    return ports.local();
  }

  @Override
  public void connect(RemoteMedia remote) {
    post(
        () -> {
          if (client == null) {
            client = new Side(remote);
          } else {
            client.follow(remote);
          }
        });
  }

  @Override
  public void expectCall() {
    if (!expecting) {
      expecting = true;
      // Not left to the loop, which reads its sockets before it runs its tasks.
      ports.expect(1);
      post(
          () -> {
            awaitsAttach = true;
            acknowledged = false;
          });
    }
  }

  @Override
  public void attach(RemoteMedia remote) {
    expectCall();
    post(
        () -> {
          dropCall();
          call = new Side(remote);
          ports.retryHeld();
        });
    stopExpecting();
  }

  @Override
  public void detach() {
    post(
        () -> {
          ports.voice().poll();
          ports.floor().poll();
          dropCall();
        });
    stopExpecting();
  }

  @Override
  public void send(CallControl message) {
    ByteBuffer datagram = ByteBuffer.wrap(CallControlCodec.write(message, ssrc));
    post(
        () -> {
          acknowledged = false;
          tellClient(datagram);
        });
  }

  @Override
  public void repeatFloorState() {
    post(() -> tellClient(floorState));
  }

  @Override
  public void close() {
    if (closing.compareAndSet(false, true)) {
      onClose.accept(this);
      post(
          () -> {
            closed = true;
            ports.close();
            context.meters().anchors.decrementAndGet();
          });
    }
  }

  private void stopExpecting() {
    if (expecting) {
      expecting = false;
      post(
          () -> {
            awaitsAttach = false;
            ports.expect(-1);
          });
    }
  }

  /**
   * Holds what is ahead of {@link #attach}, from either side. A client on the server's own host
   * must not be taken to have moved to a call's ports.
   */
  private Port.Reader guarded(Port.Reader reader) {
    return (port, from, datagram) -> {
      boolean waits =
          port.routes().owner(from) == null
              ? context.pool().isOwn(from) || former.contains(from)
              : call == null && acknowledged && awaitsAttach;
      return waits ? Fate.UNCLAIMED : reader.read(port, from, datagram);
    };
  }

  private void dropCall() {
    if (call != null) {
      former =
          Stream.concat(Stream.of(call.remote().voice()), Stream.ofNullable(call.remote().floor()))
              .map(Endpoint::of)
              .toList();
      call.removeRoutes();
      distributor.remove(call);
    }
    call = null;
    floorState = null;
  }

  private void tellClient(@Nullable ByteBuffer datagram) {
    if (client != null && datagram != null) {
      client.sendFloor(datagram);
    }
  }

  private void fromCall(ByteBuffer datagram, List<FloorMessage> messages) {
    tellClient(datagram);
    if (messages.stream().anyMatch(message -> message.type() != FloorMessageType.ACK)) {
      floorState = ByteBuffer.allocate(datagram.remaining()).put(datagram.duplicate()).flip();
    }
  }

  private void fromClient(ByteBuffer datagram, List<FloorMessage> messages) {
    List<CallControl> answers;
    try {
      answers =
          KeepAlives.isApplicationPacket(datagram) ? CallControlCodec.read(datagram) : List.of();
    } catch (MalformedException e) {
      context.meters().dropped(Drop.MALFORMED);
      return;
    }
    acknowledged |= !answers.isEmpty();
    // One datagram answers one message, however many it holds.
    answers.stream()
        .filter(Acknowledge.class::isInstance)
        .map(Acknowledge.class::cast)
        .findFirst()
        .ifPresent(listener);
    if (call != null && call.remote().floor() != null && !messages.isEmpty()) {
      // The call believes the server's own ports about who talks.
      call.sendFloor(
          messages.stream().anyMatch(BridgeSide::namesUser)
              ? BridgeSide.withoutUserIds(messages)
              : datagram);
    } else if (answers.isEmpty()) {
      context.meters().dropped(Drop.IGNORED);
    }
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

  /** The client, or the call. */
  private final class Side extends FarEnd {
    Side(RemoteMedia remote) {
      super(Anchor.this.context, ports, remote);
      distributor.add(this);
      follow(remote);
    }

    @Override
    Fate voice(ByteBuffer packet, RtpView rtp, boolean octetAligned, int frames) {
      if (call == null) {
        return drop(Drop.IGNORED);
      }
      distributor.distribute(this, packet, octetAligned);
      return Fate.SETTLED;
    }

    @Override
    void floor(ByteBuffer datagram, List<FloorMessage> messages) {
      if (this == call) {
        fromCall(datagram, messages);
      } else if (admitsFloorMessage()) {
        fromClient(datagram, messages);
      }
    }

    @Override
    void voiceReached() {}

    @Override
    void floorReached() {
      tellClient(floorState);
    }
  }
}
