package org.tenfour.sip.message;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.tenfour.intersd.SecurityMessages;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** A client's Interworking Security Data, for a user homed in an IWF (TS 29.379 14.2.1). */
@Singleton
public final class SecurityDataMessages implements MessageProcedure {
  private final SecurityMessages messages;

  @Inject
  SecurityDataMessages(SecurityMessages messages) {
    this.messages = messages;
  }

  @Override
  public boolean handles(Received message) {
    return message.body().part(InterSdMessage.MEDIA_TYPE).isPresent();
  }

  @Override
  public CompletionStage<Runnable> receive(Received message) {
    List<McpttId> listed =
        ResourceLists.in(message.body())
            .map(ResourceLists::users)
            .orElseGet(
                () ->
                    message.info().get(McpttParam.REQUEST_URI).map(McpttId::new).stream().toList());
    if (listed.size() != 1) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    Part data = message.body().part(InterSdMessage.MEDIA_TYPE).orElseThrow();
    return messages
        .fromHandset(message.sender().user().id(), listed.get(0), data)
        .thenApply(done -> () -> {});
  }
}
