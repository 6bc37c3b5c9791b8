package org.tenfour.publication;

import java.time.Instant;
import org.tenfour.wire.id.ClientId;

/**
 * The state of one client.
 *
 * @param <T> the event package's state, an immutable value
 */
public record Publication<T>(ClientId client, String tag, Instant expires, T state) {
  public Publication<T> with(T other) {
    return new Publication<>(client, tag, expires, other);
  }
}
