package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/** What arrives on a call's voice ports. A talker's packet passes through without allocation. */
final class VoiceReader implements Port.Reader {
  /** A lone NO_DATA frame in either packing, which some clients send as a keep-alive. */
  private static final int NO_DATA_LENGTH = 2;

  private final Distributor distributor;
  private final MediaMeters meters;
  private final RtpView rtp = new RtpView();

  VoiceReader(Distributor distributor, MediaMeters meters) {
    this.distributor = distributor;
    this.meters = meters;
  }

  @Override
  public Fate read(Port port, Endpoint from, ByteBuffer datagram) {
    boolean isRtp = rtp.wrap(datagram);
    if (!isRtp && !RtpView.isRtcp(datagram) && !KeepAlives.isOne(datagram)) {
      return drop(port.routes().owner(from) == null ? Drop.STRANGER : Drop.MALFORMED);
    }
    Route route = port.routes().claim(from, isRtp ? rtp.ssrc() : KeepAlives.ssrc(datagram));
    if (route == null) {
      return Fate.UNCLAIMED;
    }
    return isRtp ? voice(route.leg, datagram) : drop(Drop.IGNORED);
  }

  private Fate voice(Leg leg, ByteBuffer packet) {
    AmrFormat format = leg.remote().sentAs(rtp.payloadType());
    if (format == null || rtp.payloadLength() == 0) {
      return drop(Drop.IGNORED);
    }
    int frames = AmrPayload.countFrames(rtp, format.octetAligned());
    if (frames == 0) {
      return drop(Drop.MALFORMED);
    }
    if (rtp.payloadLength() <= NO_DATA_LENGTH && !leg.participant().holdsFloor()) {
      return drop(Drop.IGNORED);
    }
    return switch (leg.participant().voice(rtp.ssrc())) {
      case FORWARD -> {
        RtpView.setSsrc(packet, leg.participant().relayedSsrc(rtp.ssrc()));
        Playout playout = leg.playout();
        if (playout == null
            || !playout.takes(packet, format.octetAligned(), rtp.timestamp(), frames)) {
          distributor.distribute(leg, packet, format.octetAligned());
        }
        yield Fate.SETTLED;
      }
      case HOLD -> Fate.EARLY;
      case DISCARD -> drop(Drop.NOT_PERMITTED);
    };
  }

  private Fate drop(Drop reason) {
    meters.dropped(reason);
    return Fate.SETTLED;
  }
}
