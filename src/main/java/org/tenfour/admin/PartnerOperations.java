package org.tenfour.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.directory.Partner;
import org.tenfour.sip.support.PartnerStates;

/** Shows partners together with their state. */
@Singleton
public final class PartnerOperations {
  private final PartnerStates states;

  @Inject
  PartnerOperations(PartnerStates states) {
    this.states = states;
  }

  ObjectNode write(Partner partner) {
    return LiveJson.partner(partner, states.of(partner.domain()));
  }
}
