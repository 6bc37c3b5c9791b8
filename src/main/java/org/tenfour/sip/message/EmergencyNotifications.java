package org.tenfour.sip.message;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.tenfour.call.Indications;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.participating.Originating;
import org.tenfour.participating.Vetting;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.SendingClients;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** A client's alert, or its cancellation of an alert, an emergency or an imminent peril. */
@Singleton
public final class EmergencyNotifications implements MessageProcedure {
  private final Originating originating;
  private final Vetting vetting;
  private final SendingClients clients;

  @Inject
  EmergencyNotifications(Originating originating, Vetting vetting, SendingClients clients) {
    this.originating = originating;
    this.vetting = vetting;
    this.clients = clients;
  }

  @Override
  public boolean handles(Received message) {
    McpttInfo info = message.info();
    return info.get(McpttParam.REQUEST_TYPE).isEmpty()
        && info.get(McpttParam.RESPONSE_TYPE).isEmpty()
        && new Indications(info, null, Urgency.NORMAL).isNotification();
  }

  @Override
  public CompletionStage<Runnable> receive(Received message) {
    if (!Headers.asksForIcsi(message.request())) {
      throw new Refusal(403, "Accept-Contact lacks the g.3gpp.icsi-ref of MCPTT").exception();
    }
    User user = message.sender().user();
    McpttInfo info = message.info();
    return originating
        .notification(
            user,
            clients.partyOf(message.sender(), info),
            info.requestedGroup()
                .orElseThrow(() -> new MalformedException("mcptt-info has no mcptt-request-uri")),
            vetting.of(user.id(), info, message.body(), Urgency.NORMAL))
        .thenApply(
            afterwards -> {
              if (info.is(McpttParam.ALERT_IND)) {
                vetting.granted(user.id());
              }
              return afterwards;
            });
  }
}
