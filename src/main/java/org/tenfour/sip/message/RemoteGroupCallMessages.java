package org.tenfour.sip.message;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.remote.RemoteGroupCalls;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.ResourceLists;

/** The request for a remotely initiated group call, and its response (TS 24.379 6.3.1.3). */
@Singleton
public final class RemoteGroupCallMessages implements MessageProcedure {
  private final RemoteGroupCalls calls;

  @Inject
  RemoteGroupCallMessages(RemoteGroupCalls calls) {
    this.calls = calls;
  }

  @Override
  public boolean handles(Received message) {
    McpttInfo info = message.info();
    return RemoteGroupCalls.isRequest(info) || RemoteGroupCalls.isResponse(info);
  }

  @Override
  public CompletionStage<Runnable> receive(Received message) {
    if (!Headers.asksForIcsi(message.request())) {
      throw new Refusal(403, "Accept-Contact lacks the g.3gpp.icsi-ref of MCPTT").exception();
    }
    User sender = message.sender().user();
    List<McpttId> listed =
        ResourceLists.in(message.body()).map(ResourceLists::users).orElse(List.of());
    return RemoteGroupCalls.isRequest(message.info())
        ? calls.request(sender, message.info(), listed)
        : calls.respond(sender, message.info(), listed);
  }
}
