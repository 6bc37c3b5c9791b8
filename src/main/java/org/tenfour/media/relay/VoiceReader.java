package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/** What arrives on a call's voice ports. A talker's packet passes through without allocation. */
final class VoiceReader implements Port.Reader {

  private final MediaMeters meters;
  private final RtpView rtp = new RtpView();

  VoiceReader(MediaMeters meters) {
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
    return isRtp ? voice(route.end, datagram) : drop(Drop.IGNORED);
  }

  private Fate voice(FarEnd from, ByteBuffer packet) {
    AmrFormat format = from.remote().sentAs(rtp.payloadType());
    if (format == null || rtp.payloadLength() == 0) {
      return drop(Drop.IGNORED);
    }
    int frames = AmrPayload.countFrames(rtp, format.octetAligned());
    if (frames == 0) {
      return drop(Drop.MALFORMED);
    }
    return from.voice(packet, rtp, format.octetAligned(), frames);
  }

  private Fate drop(Drop reason) {
    meters.dropped(reason);
    return Fate.SETTLED;
  }
}
