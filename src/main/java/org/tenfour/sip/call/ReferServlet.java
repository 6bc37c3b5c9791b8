package org.tenfour.sip.call;

import jakarta.inject.Inject;
import java.util.Optional;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.call.SessionId;
import org.tenfour.preestablished.PreEstablishedSessions;
import org.tenfour.preestablished.Session;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Sender;
import org.tenfour.sip.support.Senders;
import org.tenfour.sip.support.SendingClients;
import org.tenfour.wire.MalformedException;

/** A REFER outside any dialog, which names one of its sender's pre-established sessions. */
@javax.servlet.sip.annotation.SipServlet(name = ReferServlet.NAME)
public final class ReferServlet extends SipServlet {
  public static final String NAME = "refer";

  private final Legs legs;
  private final Senders senders;
  private final SendingClients clients;
  private final PreEstablishedSessions sessions;
  private final Refers refers;

  @Inject
  ReferServlet(
      Legs legs,
      Senders senders,
      SendingClients clients,
      PreEstablishedSessions sessions,
      Refers refers) {
    this.legs = legs;
    this.senders = senders;
    this.clients = clients;
    this.sessions = sessions;
    this.refers = refers;
  }

  @Override
  protected void doRequest(SipServletRequest request) {
    legs.responses.guard(
        request,
        () -> {
          if (request.isInitial()) {
            onRefer(request);
          } else {
            Dialog.ownerOf(request, ReferProgress.class)
                .orElseThrow(new Refusal(481, "the subscription has ended")::exception)
                .onRequest(request);
          }
        });
  }

  @Override
  protected void doResponse(SipServletResponse response) {
    Dialog.ownerOf(response, ReferProgress.class)
        .ifPresent(progress -> progress.onResponse(response));
  }

  private void onRefer(SipServletRequest refer) {
    legs.identities.requireParticipating(refer.getRequestURI());
    Sender sender = senders.of(refer);
    Session session = sessionOf(refer, sender);
    Dialog dialog = legs.dialogs.accept(refer, sender);
    Binding binding = sender.binding();
    boolean behindNat =
        Headers.showsNat(refer, sender.flow()) || (binding != null && binding.behindNat());
    refers.serve(
        refer,
        dialog,
        session,
        info -> clients.partyOf(sender, info),
        new OfferAnswer.Peer(
            dialog.flow().remote().getAddress(),
            behindNat && !dialog.isRelayed(),
            dialog.isBehindCore(),
            false));
  }

  /** By the Request-URI, by Target-Dialog (RFC 4538), or by both. Another user's is never found. */
  private Session sessionOf(SipServletRequest refer, Sender sender) {
    Optional<SessionId> id =
        Optional.ofNullable(refer.getRequestURI().getParameter("gr")).map(SessionId::new);
    Optional<String> callId =
        Headers.first(refer, "Target-Dialog").map(value -> value.split(";", 2)[0].strip());
    if (id.isEmpty() && callId.isEmpty()) {
      throw new MalformedException(
          "the REFER names no pre-established session in its Request-URI or Target-Dialog");
    }
    /* Only a flow shows for certain which of a user's clients has sent it. */
    Binding own = sender.access() == Sender.Access.DIRECT ? sender.binding() : null;
    return (own == null ? sessions.of(sender.user().id()) : sessions.of(own))
        .stream()
            .filter(session -> id.map(session.id()::equals).orElse(true))
            .filter(session -> callId.map(session.callId()::equals).orElse(true))
            .findFirst()
            .orElseThrow(
                new Refusal(
                        id.isPresent() ? 404 : 481, "the user has no such pre-established session")
                    ::exception);
  }
}
