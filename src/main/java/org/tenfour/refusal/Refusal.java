package org.tenfour.refusal;

import java.util.HashMap;
import java.util.Map;

/**
 * A final answer that says no.
 *
 * @param warning the text of the Warning header: one from {@link Warning}, or the cause in words
 * @param headers what the status calls for, such as Min-Expires with 423
 */
public record Refusal(int status, String warning, Map<String, String> headers) {
  public Refusal {
    headers = Map.copyOf(headers);
  }

  public Refusal(int status, String warning) {
    this(status, warning, Map.of());
  }

  /** Warning 100, which carries a reason of the server's choosing. */
  public static Refusal notAllowed(String reason) {
    return new Refusal(403, "100 function not allowed due to " + reason);
  }

  public static Refusal noSpeechCodec() {
    return new Refusal(488, "the SDP offer has no usable AMR-WB stream over RTP/AVP");
  }

  public Refusal with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Refusal(status, warning, more);
  }

  public RefusedException exception() {
    return new RefusedException(this);
  }
}
