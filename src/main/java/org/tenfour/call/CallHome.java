package org.tenfour.call;

import java.util.concurrent.CompletionStage;
import org.tenfour.wire.id.GroupId;

/** Where a group is controlled, as the participating role sees it. */
public interface CallHome {
  /**
   * Returns at once. The caller is admitted or refused later.
   *
   * @throws org.tenfour.refusal.RefusedException for what can be refused at once
   */
  Seat request(CallRequest request, Caller caller);

  /**
   * An emergency notification outside a call: an alert, or a cancellation.
   *
   * @return completes once the change is on disk, with what is to be done when the sender has been
   *     answered; fails with a RefusedException
   */
  CompletionStage<Runnable> notification(Party sender, GroupId group, Indications indications);
}
