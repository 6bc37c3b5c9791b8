package org.tenfour.wire.floor;

/** Why the floor is denied or revoked. The two messages number their causes separately. */
public record RejectCause(int code, String phrase) {
  public static final RejectCause DENY_ANOTHER_HAS_PERMISSION = new RejectCause(1, "");
  public static final RejectCause DENY_ONLY_ONE_PARTICIPANT = new RejectCause(3, "");
  public static final RejectCause DENY_RETRY_AFTER = new RejectCause(4, "");
  public static final RejectCause DENY_RECEIVE_ONLY = new RejectCause(5, "");
  public static final RejectCause DENY_QUEUE_FULL = new RejectCause(7, "");

  public static final RejectCause REVOKE_ONLY_ONE_CLIENT = new RejectCause(1, "");
  public static final RejectCause REVOKE_TOO_LONG = new RejectCause(2, "");
  public static final RejectCause REVOKE_NO_PERMISSION = new RejectCause(3, "");
  public static final RejectCause REVOKE_PREEMPTED = new RejectCause(4, "");

  /** In either message. */
  public static final RejectCause OTHER = new RejectCause(255, "");
}
