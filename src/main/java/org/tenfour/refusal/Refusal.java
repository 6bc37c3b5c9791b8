package org.tenfour.refusal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;

/**
 * A final answer that says no.
 *
 * @param warning the text of the Warning header: one from {@link Warning}, or the cause in words
 * @param headers what the status calls for, such as Min-Expires with 423
 */
public record Refusal(int status, String warning, Map<String, String> headers, Body body) {
  /** For a user who keeps the reason to itself. It has no Warning header. */
  public static final Refusal UNEXPLAINED = new Refusal(480, "");

  public Refusal {
    headers = Map.copyOf(headers);
  }

  public Refusal(int status, String warning) {
    this(status, warning, Map.of(), Body.EMPTY);
  }

  /** Warning 100, which carries a reason of the server's choosing. */
  public static Refusal notAllowed(String reason) {
    return new Refusal(403, "100 function not allowed due to " + reason);
  }

  public static Refusal noSpeechCodec() {
    return new Refusal(488, "the SDP offer has no usable AMR-WB stream over RTP/AVP");
  }

  public static Refusal congested(@Nullable String cause) {
    return new Refusal(500, "out of media resources: " + cause).with("Retry-After", "2");
  }

  /** What a failed stage stands for. */
  public static Refusal of(Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return of(failure.getCause());
    }
    return failure instanceof RefusedException refused
        ? refused.refusal()
        : new Refusal(500, "internal error; see the server's log");
  }

  public boolean is(Warning such) {
    return Warning.in(warning).equals(Optional.of(such));
  }

  public Refusal with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Refusal(status, warning, more, body);
  }

  /** Tells the client how things stand, as a refused priority request must. */
  public Refusal with(McpttInfo info) {
    return new Refusal(status, warning, headers, Body.of(info.toPart()));
  }

  public RefusedException exception() {
    return new RefusedException(this);
  }
}
