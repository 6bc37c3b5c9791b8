package org.tenfour.sip.support;

import javax.servlet.sip.SipServletRequest;
import org.tenfour.directory.Partner;
import org.tenfour.wire.sip.Flow;

/** A partner, which is reached at its configured address whatever its messages say. */
final class PartnerEnd implements FarEnd {
  private final Dialogs shared;
  final String domain;
  private Flow flow;

  PartnerEnd(Dialogs shared, Partner partner) {
    this.shared = shared;
    domain = partner.domain();
    flow = shared.links.flowTo(partner);
  }

  @Override
  public Flow flow() {
    return flow;
  }

  /** One that was deleted is told of the dialog's end at its last address. */
  @Override
  public void follow() {
    shared.directory.view().partner(domain).ifPresent(now -> flow = shared.links.flowTo(now));
  }

  @Override
  public void authenticate(SipServletRequest request) {
    shared.peers.require(request, domain);
  }

  @Override
  public String addressee(String requestUri) {
    return requestUri;
  }
}
