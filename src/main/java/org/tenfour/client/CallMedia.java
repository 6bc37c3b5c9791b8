package org.tenfour.client;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.audio.AmrWb;
import org.tenfour.client.voice.VoiceReceiver;
import org.tenfour.client.voice.VoiceSender;
import org.tenfour.client.voice.Voices;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.Direction;
import org.tenfour.wire.sdp.FloorChannel;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sdp.Speech;
import org.tenfour.wire.sdp.SpeechFormat;

/** The user plane of one call: SDP (TS 24.379 6.2.1, 6.2.2), its ports, the floor and the voice. */
final class CallMedia implements Negotiator {
  private static final Logger LOG = LoggerFactory.getLogger(CallMedia.class);
  private static final int HIGHEST_PRIORITY = 255;

  private final Line line;
  private final Call call;
  private final Speaker speaker;
  private final int ssrc = ThreadLocalRandom.current().nextInt();
  private final MediaEnd end;
  private final VoiceSender sender;
  private final Voices receiver;
  private boolean hasTalked;
  private volatile boolean floorControl;
  private boolean holding;
  private boolean held;
  private @Nullable SpeechFormat sending;
  private @Nullable FloorParticipant floor;

  CallMedia(Line line, Call call, Speaker speaker, MediaEnd end, boolean floorControl) {
    this.end = end;
    this.floorControl = floorControl;
    this.line = line;
    this.call = call;
    this.speaker = speaker;
    sender = new VoiceSender(line.clock(), AmrWb.best(), ssrc, end.voice::send);
    receiver = new Voices(line.clock(), AmrWb.best(), new Heard());
  }

  /** Whether a description has both things that a group call needs. */
  static boolean isUsable(SessionDescription remote) {
    return remote.speech().isPresent() && remote.floor().isPresent();
  }

  static FloorParameters wanted(boolean implicitRequest) {
    return new FloorParameters(
        true, OptionalInt.of(HIGHEST_PRIORITY), implicitRequest, implicitRequest);
  }

  /** The first offer and answer of a private call settle whether it has floor control. */
  @Override
  public boolean accepts(SessionDescription remote) {
    return needsFloor() ? isUsable(remote) : remote.speech().isPresent();
  }

  @Override
  public String needs() {
    return needsFloor() ? "AMR-WB and floor control" : "AMR-WB";
  }

  @Override
  public SessionDescription offer(boolean implicitRequest) {
    FloorParameters wanted = hasFloorPort() ? wanted(implicitRequest && floorControl) : null;
    SessionDescription last = end.local().orElse(null);
    Direction direction = holding ? Direction.SENDONLY : Direction.SENDRECV;
    return end.describe(
        own ->
            last == null
                ? SessionDescription.offer(own, wanted)
                : last.reoffer(own, wanted, direction));
  }

  @Override
  public SessionDescription answer(SessionDescription offer) {
    FloorParameters echoed =
        offer
            .floor()
            .filter(channel -> hasFloorPort())
            .map(FloorChannel::parameters)
            .map(
                offered ->
                    new FloorParameters(offered.queueing(), offered.priority(), false, false))
            .orElse(null);
    return end.describe(
        own -> holding ? offer.answerHolding(own, echoed) : offer.answer(own, echoed));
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
  @Override
  public void connect(SessionDescription remote) {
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
        List.of(end.local().orElse(remote), remote).stream()
            .flatMap(side -> side.speech().orElseThrow().formats().stream())
            .map(SpeechFormat::format)
            .toList();
    end.voice.connect(
        speech.address(),
        datagram -> {
          if (!holding && receiver.receive(datagram, formats) && floor != null) {
            floor.voiceReceived();
          }
        });
    end.keepAlive(ssrc);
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
    end.voice.drain();
    if (!end.lasting) {
      end.close();
    }
    receiver.flush();
    sender.stop(cause);
    if (floor != null) {
      floor.close(cause);
    }
  }

  private boolean hasFloorPort() {
    return floorControl || end.lasting;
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
    end.connectFloor(channel.address(), datagram -> receiveFloor(participant, datagram));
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

  private FloorParticipant participant(FloorParameters negotiated) {
    return new FloorParticipant(
        call,
        line.clock(),
        ssrc,
        negotiated,
        message -> end.floor.send(FloorCodec.write(speaker.sign(message, call))),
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
