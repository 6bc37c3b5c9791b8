package org.tenfour.sip.message;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.call.group.GroupCalls;
import org.tenfour.call.group.PartnerPatches;
import org.tenfour.sip.support.PartnerUp;

/** Tells those who hold state at a partner that it is back. */
@Singleton
public final class PartnerArrivals {
  private final PartnerPatches patches;
  private final GroupCalls calls;

  @Inject
  PartnerArrivals(PartnerPatches patches, GroupCalls calls) {
    this.calls = calls;
    this.patches = patches;
  }

  void onPartnerUp(@Observes PartnerUp up) {
    patches.onPartnerUp(up.domain());
    calls.onPartnerUp(up.domain());
  }
}
