package org.tenfour.publication;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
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
}
