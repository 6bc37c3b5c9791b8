package org.tenfour.client.voice;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.tenfour.audio.AmrWb;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.RtpView;

/**
 * All that a call hears. While one talks at a time, a new SSRC ends the burst before it. Once the
 * floor has been shared, each SSRC gets a receiver, and so a decoder, of its own.
 */
public final class Voices {
  private static final int MAX_TALKERS = 32;

  private final Supplier<VoiceReceiver> newReceiver;
  private final List<VoiceReceiver> receivers = new ArrayList<>();
  private final RtpView view = new RtpView();
  private boolean shared;
  private boolean taken;

  public Voices(Scheduler clock, AmrWb codec, VoiceReceiver.Listener listener) {
    newReceiver = () -> new VoiceReceiver(clock, codec, listener);
    receivers.add(newReceiver.get());
  }

  /** Takes a datagram. False when it is not speech, or comes from one talker too many. */
  public boolean receive(ByteBuffer datagram, List<AmrFormat> formats) {
    if (!shared) {
      return receivers.get(0).receive(datagram, formats);
    }
    Optional<VoiceReceiver> receiver =
        view.wrap(datagram) ? receiverOf(view.ssrc()) : Optional.empty();
    if (receiver.isPresent() && receiver.get().isIdle() && taken) {
      receiver.get().turnBegan();
    }
    return receiver.isPresent() && receiver.get().receive(datagram, formats);
  }

  /** Somebody else has been given the floor, alone or beside other talkers. */
  public void turnBegan(boolean beside) {
    shared |= beside;
    if (!shared) {
      receivers.get(0).turnBegan();
    } else if (!beside) {
      turnEnded();
    }
    taken = true;
  }

  /** A talker has stopped. Not every message says which, so each burst ends at its next silence. */
  public void turnEnded() {
    taken = false;
    receivers.forEach(VoiceReceiver::turnEnded);
  }

  public void flush() {
    receivers.forEach(VoiceReceiver::flush);
  }

  private Optional<VoiceReceiver> receiverOf(int ssrc) {
    Optional<VoiceReceiver> found =
        receivers.stream()
            .filter(receiver -> receiver.follows(ssrc))
            .findFirst()
            .or(() -> receivers.stream().filter(VoiceReceiver::isIdle).findFirst());
    if (found.isEmpty() && receivers.size() < MAX_TALKERS) {
      found = Optional.of(newReceiver.get());
      receivers.add(found.get());
    }
    return found;
  }
}
