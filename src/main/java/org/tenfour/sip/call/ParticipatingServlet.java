package org.tenfour.sip.call;

import jakarta.inject.Inject;
import java.util.Optional;
import javax.servlet.sip.SipErrorEvent;
import javax.servlet.sip.SipErrorListener;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.annotation.SipListener;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Calls;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.participating.Originating;
import org.tenfour.participating.PrivateOriginating;
import org.tenfour.registration.Binding;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Sender;
import org.tenfour.sip.support.Senders;
import org.tenfour.sip.support.SendingClients;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;

/** The participating function's calls: a client's INVITE, and every message of a leg after it. */
@javax.servlet.sip.annotation.SipServlet(name = ParticipatingServlet.NAME)
@SipListener
public final class ParticipatingServlet extends LegServlet implements SipErrorListener {
  public static final String NAME = "participating";

  private final Senders senders;
  private final SendingClients clients;
  private final Calls calls;
  private final Originating originating;
  private final PrivateOriginating privately;

  @Inject
  ParticipatingServlet(
      Legs legs,
      Senders senders,
      SendingClients clients,
      Calls calls,
      Originating originating,
      PrivateOriginating privately) {
    super(legs);
    this.senders = senders;
    this.clients = clients;
    this.calls = calls;
    this.originating = originating;
    this.privately = privately;
  }

  @Override
  void onInvite(SipServletRequest invite) {
    legs.identities.requireParticipating(invite.getRequestURI());
    Sender sender = senders.of(invite);
    // The stack's own 100 comes from a timer, and can arrive after the 200.
    legs.responses.send(invite.createResponse(100));
    Body body = Headers.body(invite);
    McpttInfo info = Headers.info(body);
    Optional<SessionDescription> offer = SessionDescription.in(body);
    SessionTimer.Agreement agreed = SessionTimer.negotiate(invite, legs.sessionExpires);
    Binding binding = sender.binding();
    boolean behindNat =
        Headers.showsNat(invite, sender.flow()) || (binding != null && binding.behindNat());
    CallerLeg leg =
        new CallerLeg(
            legs,
            legs.dialogs.accept(invite, sender),
            legs.toClients,
            clients.partyOf(sender, info),
            behindNat,
            invite,
            offer,
            agreed);
    try {
      Optional<SessionType> type = PrivateRequests.typeIn(info);
      if (type.isPresent()) {
        leg.take(
            privately.call(
                sender.user(), legs.privately.read(invite, leg, type.get(), info, body), leg));
        return;
      }
      CallRequest request =
          CallRequests.read(
              invite,
              info,
              CallRequests.rejoined(invite, this::callNamed),
              leg.terms(),
              legs.requests.indications(invite, leg, info, body),
              body);
      leg.take(originating.call(sender.user(), request, leg));
    } catch (RuntimeException e) {
      leg.leave();
      throw e;
    }
  }

  private Optional<CallRequests.Rejoined> callNamed(SessionId id) {
    return calls
        .of(id)
        .map(CallRequests.Rejoined::of)
        .or(() -> legs.sessions.of(id).map(CallRequests.Rejoined::of));
  }

  /** Without a listener the container would send a BYE itself, and not by the client's flow. */
  @Override
  public void noAckReceived(SipErrorEvent event) {
    Dialog.ownerOf(event.getRequest(), SipLeg.class).ifPresent(SipLeg::onNoAck);
  }

  /** The leg that waits for a PRACK has its own deadline. */
  @Override
  public void noPrackReceived(SipErrorEvent event) {}
}
