package org.tenfour.remote;

import java.util.concurrent.CompletionStage;
import org.tenfour.call.Notice;
import org.tenfour.directory.Partner;

/** Sends a partner one MESSAGE. The result fails with the partner's refusal, or with 480. */
public interface PartnerMessenger {
  /** For the controlling function of one of its groups. */
  CompletionStage<Void> toGroup(Partner partner, Notice notice);

  /** For the terminating participating function of one of its users. */
  CompletionStage<Void> toUser(Partner partner, Notice notice);
}
