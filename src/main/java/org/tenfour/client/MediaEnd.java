package org.tenfour.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.voice.MediaPort;
import org.tenfour.time.Timer;
import org.tenfour.wire.sdp.LocalEnd;
import org.tenfour.wire.sdp.SessionDescription;

/** The client's end of one dialog's media: two ports, and the description that names them. */
final class MediaEnd {
  /** Keep-alives come quickly at first, in case one beats our SDP or is lost. */
  private static final Duration FIRST_KEEP_ALIVE = Duration.ofMillis(50);

  private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

  final MediaPort voice;
  final MediaPort floor;

  /** Of a pre-established session, which outlasts its calls and needs its floor port in each. */
  final boolean lasting;

  private final Line line;
  private final Consumer<ByteBuffer> control;
  private final long sessionId = ThreadLocalRandom.current().nextLong(1L << 62);
  private long version = 1;
  private @Nullable SessionDescription local;
  private Consumer<ByteBuffer> floorReceiver = datagram -> {};
  private Timer keepAlive = Timer.STOPPED;

  /** With a receiver of call control messages, it is a pre-established session's. */
  MediaEnd(Line line, @Nullable Consumer<ByteBuffer> control) throws IOException {
    this.line = line;
    this.control = control == null ? datagram -> {} : control;
    lasting = control != null;
    voice = new MediaPort(line.loop(), line.localAddress());
    try {
      floor = new MediaPort(line.loop(), line.localAddress());
    } catch (IOException e) {
      voice.close();
      throw e;
    }
  }

  /** The latest description that was sent. */
  Optional<SessionDescription> local() {
    return Optional.ofNullable(local);
  }

  /** The version in the origin line rises only when the description changes (RFC 3264 8). */
  SessionDescription describe(Function<LocalEnd, SessionDescription> writer) {
    SessionDescription description = writer.apply(end());
    if (local != null && !description.equals(local)) {
      version++;
      description = writer.apply(end());
    }
    local = description;
    return description;
  }

  LocalEnd end() {
    return new LocalEnd(
        sessionId, version, line.localAddress(), voice.local().getPort(), floor.local().getPort());
  }

  void connectFloor(InetSocketAddress peer, Consumer<ByteBuffer> receiver) {
    floorReceiver = receiver;
    floor.connect(
        peer,
        datagram -> {
          control.accept(datagram);
          floorReceiver.accept(datagram);
        });
  }

  void keepAlive(int ssrc) {
    keepAlive(ssrc, FIRST_KEEP_ALIVE);
  }

  void close() {
    keepAlive.cancel();
    voice.close();
    floor.close();
  }

  /** An empty RTCP receiver report shows the server where a NAT has put each port (RFC 6263). */
  private void keepAlive(int ssrc, Duration wait) {
    byte[] report = ByteBuffer.allocate(8).putInt(0x80C90001).putInt(ssrc).array();
    voice.send(report);
    floor.send(report);
    Duration longer = wait.multipliedBy(4);
    keepAlive.cancel();
    keepAlive =
        line.clock()
            .after(
                wait,
                () -> keepAlive(ssrc, longer.compareTo(KEEP_ALIVE) < 0 ? longer : KEEP_ALIVE));
  }
}
