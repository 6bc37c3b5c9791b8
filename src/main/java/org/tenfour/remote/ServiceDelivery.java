package org.tenfour.remote;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.tenfour.directory.Directory;
import org.tenfour.participating.Handsets;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.McpttInfo;

/** The terminating participating function of {@link CallServices}: which clients get a message. */
@Singleton
final class ServiceDelivery {
  /** A client's other statuses would be taken as being about the sender's own hop. */
  private static final Set<Integer> PASSED_BACK =
      Set.of(400, 403, 404, 415, 480, 486, 488, 500, 501, 600, 603, 606);

  private final Directory directory;
  private final Registrar registrar;
  private final Handsets handsets;
  private final ClientMessenger messenger;
  private final OnwardCalls onward;

  @Inject
  ServiceDelivery(
      Directory directory,
      Registrar registrar,
      Handsets handsets,
      ClientMessenger messenger,
      OnwardCalls onward) {
    this.directory = directory;
    this.registrar = registrar;
    this.handsets = handsets;
    this.messenger = messenger;
    this.onward = onward;
  }

  /**
   * Throws what can be refused at once, and gives the sending. Only one client is asked to call.
   */
  Supplier<CompletionStage<Void>> request(
      CallService service, McpttId sender, McpttId user, McpttInfo request) {
    List<Binding> all = clientsOf(user);
    List<Binding> asked =
        switch (service) {
          case CALL_BACK, CALL_BACK_CANCEL -> all;
          case REMOTE_CALL -> List.of(all.get(all.size() - 1));
          case TRANSFER -> named(all, onward.transfer(user, sender, request));
          case FORWARDING -> named(all, onward.forward(user, sender, request));
        };
    return () -> send(asked, request);
  }

  CompletionStage<Void> response(McpttId requester, McpttInfo response) {
    return send(clientsOf(requester), response);
  }

  boolean isReachable(McpttId user) {
    return registrar.bindings(user).stream().anyMatch(handsets::isReachable);
  }

  /** Never empty. */
  private List<Binding> clientsOf(McpttId user) {
    List<Binding> clients =
        registrar.bindings(user).stream().filter(handsets::isReachable).toList();
    if (clients.isEmpty()) {
      throw (directory.view().linksOf(user).isEmpty()
              ? new Refusal(404, "the user is not registered")
              : new Refusal(501, "no such service for a user homed in the IWF"))
          .exception();
    }
    return clients;
  }

  /** A REGISTER need not name its client, so the latest stands in. */
  private static List<Binding> named(List<Binding> clients, ClientId client) {
    return List.of(
        clients.stream()
            .filter(one -> client.equals(one.client()))
            .findFirst()
            .orElse(clients.get(clients.size() - 1)));
  }

  /** The first 2xx counts, and otherwise the last refusal. */
  private CompletionStage<Void> send(List<Binding> clients, McpttInfo info) {
    CompletableFuture<Void> taken = new CompletableFuture<>();
    AtomicInteger left = new AtomicInteger(clients.size());
    for (Binding client : clients) {

      messenger
          .statusOf(client, Body.of(info.toPart()))
          .thenAccept(
              status -> {
                if (status < 300) {
                  taken.complete(null);
                } else if (left.decrementAndGet() == 0) {
                  taken.completeExceptionally(refusal(status).exception());
                }
              });
    }
    return taken;
  }

  private static Refusal refusal(int status) {
    return status == ClientMessenger.UNANSWERED
        ? new Refusal(480, "the user's client does not answer")
        : new Refusal(
            PASSED_BACK.contains(status) ? status : 480,
            "the user's client has refused with " + status);
  }
}
