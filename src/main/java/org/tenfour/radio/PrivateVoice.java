package org.tenfour.radio;

import java.time.Duration;
import java.util.Optional;
import org.tenfour.audio.AmrWb;
import org.tenfour.directory.RadioTuning;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.Talker;
import org.tenfour.radio.voice.AudioPath;
import org.tenfour.radio.voice.Playout;
import org.tenfour.radio.voice.Squelch;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/** The speech of one radio's private call, in both directions. */
final class PrivateVoice implements LegMedia.Listener {
  /** Full duplex is one transmission for the whole call. */
  private static final Duration NO_LIMIT = Duration.ofDays(365);

  final Spokesman spokesman;

  private final Spokesman.Venue venue;
  private final Origin origin;
  private final Playout.Turn peer;
  private final boolean duplex;
  private final Squelch squelch;
  private final Playout playout;

  PrivateVoice(
      Post post,
      Spokesman.Venue venue,
      AudioPath path,
      UnitId radio,
      Talker talker,
      boolean duplex) {
    this.venue = venue;
    this.duplex = duplex;
    origin = new Origin(Talkgroup.UNNAMED, Optional.of(radio));
    peer = new Playout.Turn(talker, Urgency.NORMAL, !post.isHandset(talker.user()), false);
    RadioTuning own = post.config().tuning();
    RadioTuning tuning =
        duplex
            ? new RadioTuning(
                own.gainFromRadio(),
                own.gainToRadio(),
                own.leadIn(),
                own.jitterBuffer(),
                Duration.ZERO,
                NO_LIMIT)
            : own;
    spokesman = new Spokesman(post, venue);
    squelch = new Squelch(post.clock(), tuning, path, post.faults(), spokesman::add);
    playout = new Playout(post.clock(), AmrWb.best(), tuning, radio, path, post.faults(), peer);
  }

  void keyed(Urgency urgency) {
    squelch.keyed(origin, urgency, false);
  }

  void speech(short[] samples) {
    squelch.speech(origin, samples);
  }

  void unkeyed() {
    squelch.unkeyed(origin);
  }

  /**
   * The call is up, or its urgency has changed. Without a floor, the other party always has its
   * turn.
   */
  void callIsActive() {
    if (duplex) {
      peerTalks();
    }
  }

  /** What has come is still played. */
  void callEnded() {
    playout.idle();
  }

  void stop() {
    spokesman.stop();
    squelch.stop();
    playout.stop();
  }

  @Override
  public void floor(FloorMessage message) {
    switch (message.type()) {
      case TAKEN -> peerTalks();
      case GRANTED -> playout.idle();
      case IDLE -> {
        playout.idle();
        spokesman.floorIsFree();
      }
      default -> {}
    }
  }

  @Override
  public void voice(RtpView rtp, boolean octetAligned) {
    playout.voice(
        rtp.ssrc(), rtp.sequence(), rtp.timestamp(), AmrPayload.unpack(rtp, octetAligned));
  }

  private void peerTalks() {
    playout.taken(new Playout.Turn(peer.talker(), venue.urgency(), peer.mayBeGateway(), false));
  }
}
