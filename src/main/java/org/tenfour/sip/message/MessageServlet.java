package org.tenfour.sip.message;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.Executor;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.Sender;
import org.tenfour.sip.support.Senders;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.wire.mime.Body;

/** The participating function's MESSAGE requests, and the responses to its own. */
@javax.servlet.sip.annotation.SipServlet(name = MessageServlet.NAME)
public final class MessageServlet extends SipServlet {
  public static final String NAME = "messages";

  private final List<MessageProcedure> procedures;
  private final Senders senders;
  private final ServiceIdentities identities;
  private final Responses responses;
  private final SessionWork work;

  @Inject
  MessageServlet(
      Instance<MessageProcedure> procedures,
      Senders senders,
      ServiceIdentities identities,
      Responses responses,
      SessionWork work) {
    this.procedures = procedures.stream().toList();
    this.senders = senders;
    this.identities = identities;
    this.responses = responses;
    this.work = work;
  }

  @Override
  protected void doMessage(SipServletRequest request) {
    responses.guard(request, () -> receive(request));
  }

  private void receive(SipServletRequest request) {
    identities.requireParticipating(request.getRequestURI());
    Sender sender = senders.of(request);
    Body body = Headers.body(request);
    MessageProcedure.Received message =
        new MessageProcedure.Received(request, sender, Headers.info(body), body);
    Executor session = work.executorFor(request.getApplicationSession());
    procedures.stream()
        .filter(procedure -> procedure.handles(message))
        .findFirst()
        .orElseThrow(Refusal.notAllowed("a MESSAGE of no known kind")::exception)
        .receive(message)
        .whenCompleteAsync(
            (afterwards, failure) -> {
              if (failure == null) {
                SipServletResponse ok = request.createResponse(200);
                ok.setHeader("P-Asserted-Identity", "<" + identities.participating() + ">");
                responses.finish(ok);
                afterwards.run();
              } else {
                responses.fail(request, failure);
              }
            },
            session);
  }

  @Override
  protected void doResponse(SipServletResponse response) {
    if (response.getStatus() >= 200) {
      Dialog.ownerOf(response, SipMessenger.Delivery.class)
          .ifPresent(delivery -> delivery.end(response.getStatus()));
    }
  }
}
