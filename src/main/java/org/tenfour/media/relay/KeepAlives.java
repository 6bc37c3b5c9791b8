package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import org.tenfour.wire.rtp.RtpView;

/** The datagrams with which clients keep a NAT binding open (RFC 6263 4). */
final class KeepAlives {
  private static final int STUN_HEADER = 20;
  private static final int STUN_COOKIE = 0x2112A442;
  private static final int MAX_FILLER = 4;
  private static final int RTCP_SSRC = 4;

  private static final int RTCP_APP = 204;
  private static final int NO_DATA_LENGTH = 2;

  private KeepAlives() {}

  /** A lone NO_DATA frame in either packing, which some clients send as a keep-alive. */
  static boolean isNoData(RtpView rtp) {
    return rtp.payloadLength() <= NO_DATA_LENGTH;
  }

  /** Other RTCP on a floor port is only a keep-alive. */
  static boolean isApplicationPacket(ByteBuffer datagram) {
    return RtpView.isRtcp(datagram) && (datagram.get(datagram.position() + 1) & 0xFF) == RTCP_APP;
  }

  /** The sender's SSRC if this is RTCP (RFC 3550 6.4), or else {@link Route#NO_SSRC}. */
  static long ssrc(ByteBuffer datagram) {
    return RtpView.isRtcp(datagram) && datagram.remaining() >= RTCP_SSRC + Integer.BYTES
        ? datagram.getInt(datagram.position() + RTCP_SSRC)
        : Route.NO_SSRC;
  }

  /** True for STUN, for an empty datagram, and for a few zeros or line ends. */
  static boolean isOne(ByteBuffer datagram) {
    int start = datagram.position();
    if (datagram.remaining() >= STUN_HEADER) {
      return (datagram.get(start) & 0xC0) == 0
          && datagram.getInt(start + 4) == STUN_COOKIE
          && datagram.getChar(start + 2) == datagram.remaining() - STUN_HEADER;
    }
    for (int at = start; at < datagram.limit(); at++) {
      byte octet = datagram.get(at);
      if (octet != 0 && octet != '\r' && octet != '\n') {
        return false;
      }
    }
    return datagram.remaining() <= MAX_FILLER;
  }
}
