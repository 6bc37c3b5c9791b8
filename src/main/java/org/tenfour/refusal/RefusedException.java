package org.tenfour.refusal;

/** Ends a procedure at the check that failed. It is an answer, so it has no stack trace. */
public final class RefusedException extends RuntimeException {
  private final Refusal refusal;

  RefusedException(Refusal refusal) {
    super(refusal.status() + " " + refusal.warning(), null, false, false);
    this.refusal = refusal;
  }

  public Refusal refusal() {
    return refusal;
  }
}
