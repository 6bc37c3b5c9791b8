package org.tenfour.sip.call;

import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.call.Commencement;
import org.tenfour.call.Invitation;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.directory.Partner;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.xml.McpttParam;

/**
 * An invited user of a partner, at its terminating participating function (TS 29.379 10.1.4.1.1).
 */
final class PartnerUserLeg extends InviteeLeg {
  private final Partner partner;

  PartnerUserLeg(Legs shared, Partner partner, Party party) {
    super(shared, shared.dialogs.open(partner), shared.controlling, party, false);
    this.partner = partner;
  }

  /** A partner may use one address for all its legs. */
  @Override
  public boolean needsOwnPorts() {
    return true;
  }

  /** The partner says so in a 183, if it does. */
  @Override
  boolean answersAutomatically(Invitation offer) {
    return false;
  }

  @Override
  SipServletRequest request(Invitation offer) throws ServletException {
    SipServletRequest invite = newInvite(face.identity(), partner.terminatingPsi());
    // The inviting user, as table 7.1.3.3-3 of TS 36.579-3 has it, but see TS 29.379 6.6.4.1.2.
    boolean ofConstituent = offer.notice().info().get(McpttParam.ASSOCIATED_GROUP_ID).isPresent();
    invite.setHeader(
        "Referred-By",
        "<" + (offer.anonymous() || ofConstituent ? face.identity() : offer.caller().uri()) + ">");
    // without "require", so the user's settings prevail
    invite.setHeader("Answer-Mode", offer.manual() ? "Manual" : "Auto");
    if (isPrivate()) {
      invite.setHeader("Referred-By", "<" + face.identity() + ">"); // 6.6.3.1.1
      if (offer.commencement() != Commencement.UNSTATED) {
        invite.removeHeader("Answer-Mode");
        PrivateRequests.state(offer.commencement(), invite);
      }
    }
    return invite;
  }

  @Override
  Notice addressed(Notice notice, Invitation offer) {
    Notice named = notice.with(McpttParam.CALLING_USER_ID, offer.caller());
    ClientId client = party().client();
    return client.equals(Party.ANY_CLIENT) ? named : named.with(McpttParam.CLIENT_ID, client);
  }
}
