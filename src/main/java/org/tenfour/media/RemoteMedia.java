package org.tenfour.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.rtp.AmrFormat;

/**
 * The far end of one leg.
 *
 * @param voice where voice goes to and comes from, until another address is learnt
 * @param floor the same for floor control; null when the participant has no such channel
 * @param learnFrom for a leg behind NAT, the only host whose packets may reveal its real ports
 * @param sends the formats that the participant's packets may have
 * @param receives the format that the participant wants
 * @param listening false while the participant wants no voice (sendonly, inactive, on hold)
 * @param internal it is this server, as {@link MediaConnectionFactory#addressOf} names it
 */
public record RemoteMedia(
    InetSocketAddress voice,
    @Nullable InetSocketAddress floor,
    @Nullable InetAddress learnFrom,
    List<AmrFormat> sends,
    AmrFormat receives,
    boolean listening,
    boolean internal) {
  public RemoteMedia {
    sends = List.copyOf(sends);
  }

  /** A far end that an SDP describes. */
  public RemoteMedia(
      InetSocketAddress voice,
      @Nullable InetSocketAddress floor,
      @Nullable InetAddress learnFrom,
      List<AmrFormat> sends,
      AmrFormat receives,
      boolean listening) {
    this(voice, floor, learnFrom, sends, receives, listening, false);
  }

  /** Null for a payload type that is not speech. Allocates nothing. */
  public @Nullable AmrFormat sentAs(int payloadType) {
    for (int i = 0; i < sends.size(); i++) {
      if (sends.get(i).payloadType() == payloadType) {
        return sends.get(i);
      }
    }
    return null;
  }
}
