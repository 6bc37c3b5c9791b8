package org.tenfour.sip.call;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import javax.servlet.sip.SipErrorEvent;
import javax.servlet.sip.SipErrorListener;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.annotation.SipListener;
import org.tenfour.call.Party;
import org.tenfour.participating.Originating;
import org.tenfour.participating.Parties;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Sender;
import org.tenfour.sip.support.Senders;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The participating function's calls: a client's INVITE, and every message of a leg after it. */
@javax.servlet.sip.annotation.SipServlet(name = ParticipatingServlet.NAME)
@SipListener
public final class ParticipatingServlet extends SipServlet implements SipErrorListener {
  public static final String NAME = "participating";

  private final Legs legs;
  private final Senders senders;
  private final Registrar registrar;
  private final CallRequests requests;
  private final Originating originating;

  @Inject
  ParticipatingServlet(
      Legs legs,
      Senders senders,
      Registrar registrar,
      CallRequests requests,
      Originating originating) {
    this.legs = legs;
    this.senders = senders;
    this.registrar = registrar;
    this.requests = requests;
    this.originating = originating;
  }

  @Override
  protected void doRequest(SipServletRequest request) {
    Optional<SipLeg> leg = Dialog.ownerOf(request, SipLeg.class);
    switch (request.getMethod()) {
      case "ACK" -> leg.ifPresent(found -> found.onAck(request));
      case "CANCEL" -> leg.ifPresent(SipLeg::onCancel);
      default ->
          legs.responses.guard(
              request,
              request.isInitial()
                  ? () -> call(request)
                  : () ->
                      leg.orElseThrow(new Refusal(481, "the call has ended")::exception)
                          .onRequest(request));
    }
  }

  @Override
  protected void doResponse(SipServletResponse response) {
    Dialog.ownerOf(response, SipLeg.class).ifPresent(leg -> leg.onResponse(response));
  }

  private void call(SipServletRequest invite) {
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
            partyOf(sender, info.get(McpttParam.CLIENT_ID)),
            behindNat,
            invite,
            offer,
            agreed);
    try {
      leg.take(originating.call(sender.user(), requests.read(invite, info, leg.terms()), leg));
    } catch (RuntimeException e) {
      leg.leave();
      throw e;
    }
  }

  /** Ties the caller to its binding, or the call would invite the very client that makes it. */
  private Party partyOf(Sender sender, Optional<ClientId> stated) {
    if (sender.binding() != null) {
      return Parties.of(sender.binding());
    }
    List<Binding> all = registrar.bindings(sender.user().id());
    return all.stream()
        .filter(
            binding ->
                binding.client() == null
                    || stated.isEmpty()
                    || stated.get().equals(binding.client()))
        .reduce(
            (earlier, later) ->
                earlier.client() != null && later.client() == null ? earlier : later)
        .map(Parties::of)
        .orElseGet(
            () ->
                new Party(
                    sender.user().id(),
                    stated.orElseGet(() -> new ClientId(sender.flow().toString()))));
  }

  /** Without a listener the container would send a BYE itself, and not by the client's flow. */
  @Override
  public void noAckReceived(SipErrorEvent event) {
    Dialog.ownerOf(event.getRequest(), SipLeg.class).ifPresent(SipLeg::onNoAck);
  }

  /** No provisional response is sent reliably. */
  @Override
  public void noPrackReceived(SipErrorEvent event) {}
}
