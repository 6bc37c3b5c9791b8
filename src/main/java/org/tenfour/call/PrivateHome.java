package org.tenfour.call;

/** Where a private call is controlled, as the participating role sees it. */
public interface PrivateHome {
  /**
   * Returns at once. The caller is admitted or refused later.
   *
   * @throws org.tenfour.refusal.RefusedException for what can be refused at once
   */
  Seat request(PrivateRequest request, Caller caller);
}
