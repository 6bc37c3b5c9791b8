package org.tenfour.client;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.audio.AmrWb;
import org.tenfour.client.voice.MediaPort;
import org.tenfour.client.voice.VoiceReceiver;
import org.tenfour.client.voice.VoiceSender;
import org.tenfour.client.voice.Voices;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.FloorChannel;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.LocalEnd;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sdp.Speech;
import org.tenfour.wire.sdp.SpeechFormat;

/** The user plane of one call: SDP (TS 24.379 6.2.1, 6.2.2), its ports, the floor and the voice. */
final class CallMedia {
  private static final Logger LOG = LoggerFactory.getLogger(CallMedia.class);
  private static final int HIGHEST_PRIORITY = 255;

  /** Keep-alives come quickly at first, in case one beats our SDP or is lost. */
  private static final Duration FIRST_KEEP_ALIVE = Duration.ofMillis(50);

  private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

  private final Line line;
  private final Call call;
  private final Speaker speaker;
  private final int ssrc = ThreadLocalRandom.current().nextInt();
  private final long sessionId = ThreadLocalRandom.current().nextLong(1L << 62);
  private final MediaPort voicePort;
  private final MediaPort floorPort;
  private final VoiceSender sender;
  private final Voices receiver;
  private long version = 1;
  private boolean hasTalked;
  private @Nullable SessionDescription local;
  private @Nullable SpeechFormat sending;
  private @Nullable FloorParticipant floor;
  private Timer keepAlive = Timer.STOPPED;

  CallMedia(Line line, Call call, Speaker speaker) throws IOException {
    this.line = line;
    this.call = call;
    this.speaker = speaker;
    voicePort = new MediaPort(line.loop(), line.localAddress());
    try {
      floorPort = new MediaPort(line.loop(), line.localAddress());
    } catch (IOException e) {
      voicePort.close();
      throw e;
    }
    sender = new VoiceSender(line.clock(), AmrWb.best(), ssrc, voicePort::send);
    receiver = new Voices(line.clock(), AmrWb.best(), new Heard());
  }

  /** Whether a description has both things that a group call needs. */
  static boolean isUsable(SessionDescription remote) {
    return remote.speech().isPresent() && remote.floor().isPresent();
  }

  SessionDescription offer(boolean implicitRequest) {
    var wanted =
        new FloorParameters(
            true, OptionalInt.of(HIGHEST_PRIORITY), implicitRequest, implicitRequest);
    SessionDescription last = local;
    return describe(
        end -> last == null ? SessionDescription.offer(end, wanted) : last.reoffer(end, wanted));
  }

  SessionDescription answer(SessionDescription offer) {
    FloorParameters offered = offer.floor().orElseThrow().parameters();
    var echoed = new FloorParameters(offered.queueing(), offered.priority(), false, false);
    return describe(end -> offer.answer(end, echoed));
  }

  /** Follows the server's usable offer or answer. The first one starts the user plane. */
  void connect(SessionDescription remote) {
    connect(remote, Optional.empty());
  }

  /** With the server's answer to an implicit request, if our first offer made one. */
  void connect(SessionDescription remote, Optional<FloorParameters> implicitRequest) {
    Speech speech = remote.speech().orElseThrow();
    FloorChannel channel = remote.floor().orElseThrow();
    sending = speech.preferred();
    FloorParticipant participant = floor == null ? participant(channel.parameters()) : floor;
    floor = participant;
    if (implicitRequest.isPresent()) {
      participant.expectImplicitRequest();
      participant.requestedImplicitly(implicitRequest.get());
    }
    List<AmrFormat> formats =
        List.of(local == null ? remote : local, remote).stream()
            .flatMap(side -> side.speech().orElseThrow().formats().stream())
            .map(SpeechFormat::format)
            .toList();
    floorPort.connect(channel.address(), datagram -> receiveFloor(participant, datagram));
    voicePort.connect(
        speech.address(),
        datagram -> {
          if (receiver.receive(datagram, formats)) {
            participant.voiceReceived();
          }
        });
    keepAlive(FIRST_KEEP_ALIVE);
  }

  FloorParticipant floor() {
    if (floor == null) {
      throw new ClientException("the call is not established");
    }
    return floor;
  }

  CompletableFuture<Void> send(short[] speech) {
    if (sending == null || floor().state() != FloorParticipant.State.HAS_PERMISSION) {
      throw new ClientException("cannot send speech without the floor");
    }
    if (sender.isPlaying()) {
      throw new ClientException("speech is already being sent");
    }
    return sender.play(speech, sending);
  }

  void release() {
    sender.stop(new ClientException("released before the end of the speech"));
    floor().release();
  }

  void close(ClientException cause) {
    keepAlive.cancel();
    voicePort.drain();
    voicePort.close();
    floorPort.close();
    receiver.flush();
    sender.stop(cause);
    if (floor != null) {
      floor.close(cause);
    }
  }

  /** The version in the origin line rises only when the description changes (RFC 3264 8). */
  private SessionDescription describe(Function<LocalEnd, SessionDescription> writer) {
    SessionDescription description = writer.apply(end());
    if (local != null && !description.equals(local)) {
      version++;
      description = writer.apply(end());
    }
    local = description;
    return description;
  }

  private LocalEnd end() {
    return new LocalEnd(
        sessionId,
        version,
        line.localAddress(),
        voicePort.local().getPort(),
        floorPort.local().getPort());
  }

  private FloorParticipant participant(FloorParameters negotiated) {
    return new FloorParticipant(
        call,
        line.clock(),
        ssrc,
        negotiated,
        message -> floorPort.send(FloorCodec.write(speaker.sign(message, call))),
        this::floorChanged);
  }

  private static void receiveFloor(FloorParticipant participant, ByteBuffer datagram) {
    try {
      FloorCodec.read(datagram).forEach(participant::receive);
    } catch (MalformedException e) {
      LOG.debug("Dropped a floor message: {}", e.getMessage());
    }
  }

  private void floorChanged(ClientEvent event) {
    if (event instanceof ClientEvent.FloorTaken taken) {
      receiver.turnBegan(taken.shared());
    } else if (event instanceof ClientEvent.FloorIdle
        || event instanceof ClientEvent.TalkerStopped
        || event instanceof ClientEvent.FloorGranted) {
      receiver.turnEnded();
    }
    line.events().accept(event);
    if (event instanceof ClientEvent.FloorRevoked revoked) {
      sender.stop(new ClientException("floor revoked: " + revoked.reason()));
    }
    hasTalked |= event instanceof ClientEvent.FloorGranted;
    if (hasTalked && call.isBroadcast() && event instanceof ClientEvent.FloorIdle) {
      // A broadcast ends with its transmission.
      line.unattended(call.hangUp());
    }
  }

  /** An empty RTCP receiver report shows the server where a NAT has put each port (RFC 6263). */
  private void keepAlive(Duration wait) {
    byte[] report = ByteBuffer.allocate(8).putInt(0x80C90001).putInt(ssrc).array();
    voicePort.send(report);
    floorPort.send(report);
    Duration longer = wait.multipliedBy(4);
    keepAlive.cancel();
    keepAlive =
        line.clock()
            .after(wait, () -> keepAlive(longer.compareTo(KEEP_ALIVE) < 0 ? longer : KEEP_ALIVE));
  }

  private final class Heard implements VoiceReceiver.Listener {
    @Override
    public void started(int source) {
      line.events().accept(new ClientEvent.SpeechStarted(call, source));
    }

    @Override
    public void speech(int source, short[] samples) {
      line.events().accept(new ClientEvent.Speech(call, source, samples));
    }

    @Override
    public void ended(int source, Duration length, Duration concealed) {
      line.events().accept(new ClientEvent.SpeechEnded(call, source, length, concealed));
    }
  }
}
