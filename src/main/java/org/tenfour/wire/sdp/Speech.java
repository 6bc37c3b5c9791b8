package org.tenfour.wire.sdp;

import java.net.InetSocketAddress;
import java.util.List;

/**
 * The speech stream of a description.
 *
 * @param formats at least one, the most wanted first
 */
public record Speech(InetSocketAddress address, Direction direction, List<SpeechFormat> formats) {
  public Speech {
    formats = List.copyOf(formats);
  }

  /** The format that an answer to this stream selects. */
  public SpeechFormat preferred() {
    return formats.get(0);
  }

  /** Whether the writer wants voice. The zero address is the old way to hold (RFC 3264 8.4). */
  public boolean listening() {
    return direction.receives() && !address.getAddress().isAnyLocalAddress();
  }
}
