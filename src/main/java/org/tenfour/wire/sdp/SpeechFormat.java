package org.tenfour.wire.sdp;

import java.util.List;
import org.tenfour.wire.rtp.AmrFormat;

/**
 * One usable AMR-WB payload format (RFC 4867 8.1).
 *
 * @param modeSet the modes, 0 to 8, that may be used; empty when all may
 */
public record SpeechFormat(AmrFormat format, List<Integer> modeSet) {
  public SpeechFormat {
    modeSet = List.copyOf(modeSet);
  }
}
