package org.tenfour.sip.message;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.tenfour.refusal.Refusal;
import org.tenfour.remote.CallServices;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.ResourceLists;

/**
 * A client's call-back, remotely initiated private call, transfer or forwarding, and the responses.
 */
@Singleton
public final class CallServiceMessages implements MessageProcedure {
  private final CallServices services;

  @Inject
  CallServiceMessages(CallServices services) {
    this.services = services;
  }

  @Override
  public boolean handles(Received message) {
    return CallService.concerns(message.info());
  }

  @Override
  public CompletionStage<Runnable> receive(Received message) {
    if (!Headers.asksForIcsi(message.request())) {
      throw new Refusal(403, "Accept-Contact lacks the g.3gpp.icsi-ref of MCPTT").exception();
    }
    List<McpttId> listed =
        ResourceLists.in(message.body()).map(ResourceLists::users).orElse(List.of());
    return services
        .fromClient(message.sender().user(), message.info(), listed)
        .thenApply(done -> () -> {});
  }
}
