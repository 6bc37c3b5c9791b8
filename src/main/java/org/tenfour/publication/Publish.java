package org.tenfour.publication;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.ClientId;

/**
 * What a PUBLISH says apart from its event state.
 *
 * @param client the mcptt-client-id, or else the client ID of the sender's binding
 * @param ifMatch the SIP-If-Match header
 * @param expires the Expires header, in seconds
 */
public record Publish(@Nullable ClientId client, @Nullable String ifMatch, OptionalLong expires) {
  /** The most that Expires can say, and what MCPTT clients send to mean "until further notice". */
  public static final long MAX_EXPIRES = 4_294_967_295L;

  /** Whether Expires is one of the two values that the presence procedures of MCPTT take. */
  public static boolean isNowOrForever(OptionalLong expires) {
    return expires.stream().anyMatch(seconds -> seconds == 0 || seconds >= MAX_EXPIRES);
  }

  /** The answer to any other. */
  public static Refusal tooBrief(String what) {
    return new Refusal(423, "Expires of " + what + " is 0 or " + MAX_EXPIRES)
        .with("Min-Expires", Long.toString(MAX_EXPIRES));
  }
}
