package org.tenfour.radio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import org.tenfour.audio.AmrWb;
import org.tenfour.call.MediaTerms;
import org.tenfour.client.voice.MediaPort;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.RemoteMedia;
import org.tenfour.radio.link.Fault;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;
import org.tenfour.wire.sdp.FloorParameters;

/** The voice and floor ports of one leg, which talk to this server's media plane alone. */
final class LegMedia {
  private static final long FRAME_NANOS = Duration.ofMillis(AmrWb.FRAME_MILLIS).toNanos();

  /** Told what the call sends. */
  interface Listener {
    void floor(FloorMessage message);

    void voice(RtpView rtp, boolean octetAligned);
  }

  final int ssrc = ThreadLocalRandom.current().nextInt();
  final LegFloor floor;

  private final Post post;
  private final Listener listener;
  private final boolean floorControl;
  private final AmrFormat format;
  private final MediaPort voicePort;
  private final MediaPort floorPort;
  private final RtpView view = new RtpView();
  private int sequence = ThreadLocalRandom.current().nextInt();
  private int timestamp = ThreadLocalRandom.current().nextInt();
  private long sentAt;

  LegMedia(Post post, Listener listener, boolean floorControl) throws IOException {
    this.floorControl = floorControl;
    this.post = post;
    this.listener = listener;
    RemoteMedia inside = post.roles().media.addressOf(new LocalMedia(0, 0));
    format = inside.receives();
    voicePort = new MediaPort(post.loop(), inside.voice().getAddress());
    try {
      floorPort = new MediaPort(post.loop(), inside.voice().getAddress());
    } catch (IOException e) {
      voicePort.close();
      throw e;
    }
    floor = new LegFloor(post.clock(), ssrc, message -> floorPort.send(FloorCodec.write(message)));
    sentAt = post.clock().nanos();
  }

  /** What an SDP offer or answer would say (TS 29.379 6.1). */
  MediaTerms terms() {
    LocalMedia own = new LocalMedia(voicePort.local().getPort(), floorPort.local().getPort());
    RemoteMedia both = post.roles().media.addressOf(own);
    return new MediaTerms(
        floorControl
            ? both
            : new RemoteMedia(
                both.voice(),
                null,
                both.learnFrom(),
                both.sends(),
                both.receives(),
                both.listening(),
                both.internal()),
        new FloorParameters(false, OptionalInt.of(255), false, false),
        false);
  }

  boolean hasFloorControl() {
    return floorControl;
  }

  void connect(LocalMedia ports) {
    RemoteMedia call = post.roles().media.addressOf(ports);
    if (floorControl) {
      floorPort.connect(Objects.requireNonNull(call.floor()), this::receiveFloor);
    }
    voicePort.connect(call.voice(), this::receiveVoice);
  }

  void send(byte[] frame, boolean first) {
    long now = post.clock().nanos();
    timestamp +=
        (int) (first ? Math.max(1, (now - sentAt) / FRAME_NANOS) : 1) * AmrWb.FRAME_SAMPLES;
    sentAt = now;
    byte[] payload = AmrPayload.pack(List.of(frame), format.octetAligned());
    ByteBuffer packet = ByteBuffer.allocate(RtpView.HEADER_LENGTH + payload.length);
    RtpView.writeHeader(packet, format.payloadType(), first, sequence++, timestamp, ssrc);
    voicePort.send(packet.put(payload).array());
  }

  /** The last words of a call may still be in the socket. */
  void close() {
    voicePort.drain();
    floor.stop();
    voicePort.close();
    floorPort.close();
  }

  private void receiveFloor(ByteBuffer datagram) {
    try {
      for (FloorMessage message : FloorCodec.read(datagram)) {
        floor.receive(message);
        listener.floor(message);
      }
    } catch (MalformedException e) {
      post.faults().accept(Fault.MALFORMED);
    }
  }

  private void receiveVoice(ByteBuffer datagram) {
    if (view.wrap(datagram) && AmrPayload.countFrames(view, format.octetAligned()) > 0) {
      listener.voice(view, format.octetAligned());
    }
  }
}
