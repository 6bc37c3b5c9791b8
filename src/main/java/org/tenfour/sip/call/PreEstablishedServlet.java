package org.tenfour.sip.call;

import jakarta.inject.Inject;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Party;
import org.tenfour.participating.Parties;
import org.tenfour.preestablished.PreEstablishedSessions;
import org.tenfour.preestablished.Session;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Sender;
import org.tenfour.sip.support.Senders;
import org.tenfour.sip.support.SendingClients;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.CallControl.Streams;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.ResourceLists;

/**
 * The dialog of a pre-established session (TS 24.379 8), which is a leg whose seat is the session.
 */
@javax.servlet.sip.annotation.SipServlet(name = PreEstablishedServlet.NAME)
public final class PreEstablishedServlet extends LegServlet {
  public static final String NAME = "pre-established";

  private final Senders senders;
  private final SendingClients clients;
  private final Registrar registrar;
  private final PreEstablishedSessions sessions;
  private final Refers refers;

  @Inject
  PreEstablishedServlet(
      Legs legs,
      Senders senders,
      SendingClients clients,
      Registrar registrar,
      PreEstablishedSessions sessions,
      Refers refers) {
    super(legs);
    this.senders = senders;
    this.clients = clients;
    this.registrar = registrar;
    this.sessions = sessions;
    this.refers = refers;
  }

  /** Whether an INVITE asks for no call: it has an SDP offer alone, and names no session. */
  public static boolean takes(SipServletRequest invite) {
    try {
      Body body = Headers.body(invite);
      return body.part(SessionDescription.MEDIA_TYPE).isPresent()
          && body.part(McpttInfo.MEDIA_TYPE).isEmpty()
          && body.part(ResourceLists.MEDIA_TYPE).isEmpty()
          && invite.getRequestURI().getParameter("gr") == null;
    } catch (MalformedException e) {
      return false;
    }
  }

  @Override
  void onInvite(SipServletRequest invite) {
    legs.identities.requireParticipating(invite.getRequestURI());
    Sender sender = senders.of(invite);
    legs.responses.send(invite.createResponse(100));
    SessionDescription offer = SessionDescription.in(Headers.body(invite)).orElseThrow();
    SessionTimer.Agreement agreed = SessionTimer.negotiate(invite, legs.sessionExpires);
    Party party = clients.partyOf(sender, McpttInfo.EMPTY);
    Binding binding =
        registrar.bindings(party.user()).stream()
            .filter(one -> Parties.of(one).equals(party))
            .findFirst()
            .orElseThrow(Warning.USER_UNKNOWN.refusal()::exception);
    boolean behindNat = Headers.showsNat(invite, sender.flow()) || binding.behindNat();
    CallerLeg leg =
        new CallerLeg(
            legs,
            legs.dialogs.accept(invite, sender),
            legs.toClients,
            party,
            behindNat,
            invite,
            Optional.of(offer),
            agreed);
    MediaTerms terms = leg.terms();
    if (terms == null) {
      throw Refusal.noSpeechCodec().exception();
    }
    Session session =
        sessions.open(
            new Session.Setup(
                binding,
                invite.getCallId(),
                legs.identities.participating(),
                terms,
                new Streams(offer.speechLine(), offer.floorLine()),
                legs.priorities.of(invite)),
            leg);
    leg.take(session);
    leg.admit(session.admission());
  }

  /** TS 24.379 sends the REFER outside the dialog, and RFC 3515 allows it inside. */
  @Override
  void onRequest(SipLeg leg, SipServletRequest request) {
    if (request.getMethod().equals("REFER") && leg.seat() instanceof Session session) {
      leg.dialog.authenticate(request);
      refers.serve(request, leg.dialog, session, info -> leg.party(), leg.changes.peer());
    } else {
      leg.onRequest(request);
    }
  }
}
