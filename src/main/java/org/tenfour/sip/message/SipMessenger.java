package org.tenfour.sip.message;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.Directory;
import org.tenfour.directory.User;
import org.tenfour.participating.Messenger;
import org.tenfour.registration.Binding;
import org.tenfour.remote.ClientMessenger;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Dialogs;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;

/** Each MESSAGE has a session of its own, which ends with its final response or its time-out. */
@Singleton
public final class SipMessenger implements Messenger, ClientMessenger {
  private static final Logger LOG = LoggerFactory.getLogger(SipMessenger.class);

  private final Directory directory;
  private final Dialogs dialogs;
  private final ServiceIdentities identities;
  private final MeterRegistry meters;

  /** For each user the latest message that has yet to leave, which the next one waits for. */
  private final Map<McpttId, CompletableFuture<Void>> leaving = new ConcurrentHashMap<>();

  @Inject
  SipMessenger(
      Directory directory, Dialogs dialogs, ServiceIdentities identities, MeterRegistry meters) {
    this.directory = directory;
    this.dialogs = dialogs;
    this.identities = identities;
    this.meters = meters;
  }

  @Override
  public CompletionStage<Boolean> send(Binding client, Body body) {
    return statusOf(client, body).thenApply(status -> status != UNANSWERED);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // transmit handles its own failures
  public CompletionStage<Integer> statusOf(Binding client, Body body) {
    User user = directory.view().user(client.user()).orElse(null);
    if (user == null) {
      return CompletableFuture.completedFuture(UNANSWERED);
    }
    Delivery delivery = new Delivery(dialogs.open(user, client), new CompletableFuture<>());
    CompletableFuture<Void> sent =
        leaving.compute(
            user.id(),
            (id, earlier) ->
                (earlier == null ? CompletableFuture.<Void>completedFuture(null) : earlier)
                    .thenRunAsync(() -> transmit(delivery, client, body), delivery.dialog()));
    sent.thenRun(() -> leaving.remove(user.id(), sent));
    return delivery.answered();
  }

  /** One MESSAGE on its way. */
  record Delivery(Dialog dialog, CompletableFuture<Integer> answered) {
    void end(int status) {
      dialog.end();
      answered.complete(status);
    }
  }

  private void transmit(Delivery delivery, Binding client, Body body) {
    Dialog dialog = delivery.dialog();
    try {
      dialog.ownedBy(delivery);
      SipServletRequest message =
          dialog.initialRequest(
              "MESSAGE", identities.participating(), client.contact().uri(), MessageServlet.NAME);
      Headers.requireMcptt(message);
      message.setHeader("P-Asserted-Identity", "<" + identities.participating() + ">");
      Headers.setBody(message, body);
      if (dialog.send(message)) {
        return;
      }
    } catch (ServletException | RuntimeException e) {
      LOG.warn("Could not make a MESSAGE for {}", client.user(), e);
    }
    meters.counter("tenfour.sip.undeliverable").increment();
    delivery.end(UNANSWERED);
  }
}
