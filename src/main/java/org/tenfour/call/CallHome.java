package org.tenfour.call;

/** Where a call is controlled, as the participating role sees it. */
public interface CallHome {
  /**
   * Returns at once. The caller is admitted or refused later.
   *
   * @throws org.tenfour.refusal.RefusedException for what can be refused at once
   */
  Seat request(CallRequest request, Caller caller);
}
