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
import org.tenfour.wire.sdp.Direction;
import org.tenfour.wire.sdp.FloorChannel;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.LocalEnd;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sdp.Speech;
import org.tenfour.wire.sdp.SpeechFormat;
import org.tenfour.wire.sip.SipMessage;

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
  private volatile boolean floorControl;
  private boolean holding;
  private boolean held;
  private @Nullable SessionDescription local;
  private @Nullable SpeechFormat sending;
  private @Nullable FloorParticipant floor;
  private Timer keepAlive = Timer.STOPPED;

  CallMedia(Line line, Call call, Speaker speaker, boolean floorControl) throws IOException {
    this.floorControl = floorControl;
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

  /** The first offer and answer of a private call settle whether it has floor control. */
  boolean accepts(SessionDescription remote) {
    return needsFloor() ? isUsable(remote) : remote.speech().isPresent();
  }

  String needs() {
    return needsFloor() ? "AMR-WB and floor control" : "AMR-WB";
  }

  /** The answer in a response or an ACK. Empty when it is missing, broken or of no use. */
  Optional<SessionDescription> answerIn(SipMessage message) {
    try {
      return SessionDescription.in(Line.body(message)).filter(this::accepts);
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  SessionDescription offer(boolean implicitRequest) {
    FloorParameters wanted =
        floorControl
            ? new FloorParameters(
                true, OptionalInt.of(HIGHEST_PRIORITY), implicitRequest, implicitRequest)
            : null;
    SessionDescription last = local;
    Direction direction = holding ? Direction.SENDONLY : Direction.SENDRECV;
    return describe(
        end ->
            last == null
                ? SessionDescription.offer(end, wanted)
                : last.reoffer(end, wanted, direction));
  }

  SessionDescription answer(SessionDescription offer) {
    FloorParameters echoed =
        offer
            .floor()
            .filter(channel -> floorControl)
            .map(FloorChannel::parameters)
            .map(
                offered ->
                    new FloorParameters(offered.queueing(), offered.priority(), false, false))
            .orElse(null);
    return describe(end -> holding ? offer.answerHolding(end, echoed) : offer.answer(end, echoed));
  }

  /** Any thread may call this. */
  boolean hasFloorControl() {
    return floorControl;
  }

  /** Holds or resumes from the next offer on (RFC 3264 8.4). Nothing is sent or heard meanwhile. */
  void hold(boolean on) {
    holding = on;
    if (on) {
      sender.stop(new ClientException("the call is on hold"));
      floor().ifPresent(FloorParticipant::release);
      receiver.flush();
    }
  }

  /** Follows the server's usable offer or answer. The first one starts the user plane. */
  void connect(SessionDescription remote) {
    connect(remote, Optional.empty());
  }

  /** With the server's answer to an implicit request, if our first offer made one. */
  void connect(SessionDescription remote, Optional<FloorParameters> implicitRequest) {
    Speech speech = remote.speech().orElseThrow();
    sending = speech.preferred();
    followHold(!speech.listening());
    floorControl = floorControl && remote.floor().isPresent();
    if (floorControl) {
      connectFloor(remote.floor().orElseThrow(), implicitRequest);
    }
    List<AmrFormat> formats =
        List.of(local == null ? remote : local, remote).stream()
            .flatMap(side -> side.speech().orElseThrow().formats().stream())
            .map(SpeechFormat::format)
            .toList();
    voicePort.connect(
        speech.address(),
        datagram -> {
          if (!holding && receiver.receive(datagram, formats) && floor != null) {
            floor.voiceReceived();
          }
        });
    keepAlive(FIRST_KEEP_ALIVE);
  }

  /** Empty in a call without floor control. */
  Optional<FloorParticipant> floor() {
    return Optional.ofNullable(floor);
  }

  CompletableFuture<Void> press(int priority) {
    requireUnheld();
    return floor == null ? Futures.done() : floor.press(priority);
  }

  CompletableFuture<Void> send(short[] speech) {
    return sender.play(speech, readyToSend());
  }

  CompletableFuture<Void> send(Microphone microphone) {
    return sender.stream(microphone::read, readyToSend());
  }

  private SpeechFormat readyToSend() {
    requireUnheld();
    if (sending == null
        || (floor != null && floor.state() != FloorParticipant.State.HAS_PERMISSION)) {
      throw new ClientException("cannot send speech without the floor");
    }
    if (sender.isPlaying()) {
      throw new ClientException("speech is already being sent");
    }
    return sending;
  }

  void release() {
    sender.stop(new ClientException("released before the end of the speech"));
    floor().ifPresent(FloorParticipant::release);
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

  private boolean needsFloor() {
    return floor != null || !(call instanceof PrivateCall);
  }

  private void connectFloor(FloorChannel channel, Optional<FloorParameters> implicitRequest) {
    FloorParticipant participant = floor == null ? participant(channel.parameters()) : floor;
    floor = participant;
    if (implicitRequest.isPresent()) {
      participant.expectImplicitRequest();
      participant.requestedImplicitly(implicitRequest.get());
    }
    floorPort.connect(channel.address(), datagram -> receiveFloor(participant, datagram));
  }

  private void followHold(boolean on) {
    if (on != held && call instanceof PrivateCall) {
      held = on;
      line.events().accept(new ClientEvent.HoldChanged(call, false, on));
      if (on) {
        sender.stop(new ClientException("the call is on hold"));
        floor().ifPresent(FloorParticipant::release);
      }
    }
  }

  private void requireUnheld() {
    if (holding || held) {
      throw new ClientException("the call is on hold");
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
