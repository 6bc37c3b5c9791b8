package org.tenfour.wire.floor;

import java.util.Optional;
import java.util.OptionalInt;

/** A message that starts or ends a call on a pre-established session (TS 24.380 8.3). */
public sealed interface CallControl {
  /** The kinds of call, in the order of their codes, of which 2 is not used. */
  enum Kind {
    NONE(0),
    PRIVATE(1),
    PREARRANGED(3),
    CHAT(4);

    final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  /** The MCPTT Session Identity field. */
  record Identity(Kind kind, String uri) {}

  /**
   * The numbers of the session's m= lines that the call uses, from 1.
   *
   * @param control 0 in a call without floor control
   */
  record Streams(int audio, int control) {}

  /**
   * A call begins. Each text is as the peer sent it, and empty when its field is absent.
   *
   * @param confirmed the Answer State, for a call that the client has asked for
   * @param inviting {@link #ANONYMOUS} when the caller has asked for privacy
   * @param invited who has answered a private call
   */
  record Connect(
      boolean ackRequired,
      Identity session,
      Optional<Streams> streams,
      String group,
      String warning,
      Optional<Boolean> confirmed,
      String inviting,
      String invited)
      implements CallControl {
    public static final String ANONYMOUS = "sip:anonymous@anonymous.invalid";
  }

  /**
   * A call is over, or has not come about.
   *
   * @param cause the Reason Cause
   * @param warning why a call was refused; empty when the field is absent
   */
  record Disconnect(boolean ackRequired, Identity session, OptionalInt cause, String warning)
      implements CallControl {
    public static final int BUSY = 0;
  }

  /** The client's answer to either. It does not say to which. */
  record Acknowledge(int reason) implements CallControl {
    public static final int ACCEPTED = 0;
    public static final int BUSY = 1;
    public static final int NOT_ACCEPTED = 2;
  }
}
