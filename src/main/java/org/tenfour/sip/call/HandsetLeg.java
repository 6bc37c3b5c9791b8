package org.tenfour.sip.call;

import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.call.Commencement;
import org.tenfour.call.Invitation;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.sip.support.Dialog;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.McpttParam;

/** An invited client of this server (TS 24.379 6.3.2.2.3, 6.3.2.2.5 and 6.3.2.2.6). */
final class HandsetLeg extends InviteeLeg {
  private final Binding binding;
  private final AnswerMode mode;

  HandsetLeg(Legs shared, Dialog dialog, Party party, Binding binding, AnswerMode mode) {
    super(shared, dialog, shared.toClients, party, binding.behindNat());
    this.binding = binding;
    this.mode = mode;
  }

  @Override
  public boolean needsOwnPorts() {
    return binding.behindNat();
  }

  @Override
  boolean answersAutomatically(Invitation offer) {
    return offer.commencement().isAutomaticWith(mode);
  }

  @Override
  SipServletRequest request(Invitation offer) throws ServletException {
    SipServletRequest invite = newInvite(face.identity(), binding.contact().uri());
    invite.setHeader("Referred-By", "<" + face.identity() + ">");
    Commencement plain = answersAutomatically(offer) ? Commencement.AUTOMATIC : Commencement.MANUAL;
    PrivateRequests.state(offer.commencement().isForced() ? offer.commencement() : plain, invite);
    return invite;
  }

  @Override
  Notice addressed(Notice notice, Invitation offer) {
    return offer.anonymous() ? notice : notice.with(McpttParam.CALLING_USER_ID, offer.caller());
  }

  @Override
  Refusal refusalIn(SipServletResponse response) {
    return isPrivate() ? Refusals.ofCalledClient(response) : Refusals.ofClient(response);
  }
}
