package org.tenfour.call;

import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;

/**
 * What a yes to an INVITE or re-INVITE says about priority.
 *
 * @param urgency that of the call from now on
 * @param correctsPriority the request's Resource-Priority is to be corrected (TS 29.379 6.6.3.1.5)
 * @param info the part of the request that was not granted, for an INFO (6.6.3.1.11); empty when a
 *     partner has yet to say what it is
 */
public record Sequel(Urgency urgency, boolean correctsPriority, @Nullable Notice info) {
  public static final Sequel NONE = new Sequel(Urgency.NORMAL, false, null);

  public Sequel telling(@Nullable Notice notice) {
    return notice == null ? this : new Sequel(urgency, correctsPriority, notice);
  }
}
