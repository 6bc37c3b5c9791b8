package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.tenfour.alias.AliasesChanged;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.AliasPidf;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The part of the presence package that carries functional aliases (TS 24.379 9A.2.2.2). */
@Singleton
public final class AliasEvents {
  private final FunctionalAliases aliases;
  private final Subscriptions subscriptions;

  @Inject
  AliasEvents(FunctionalAliases aliases, Subscriptions subscriptions) {
    this.aliases = aliases;
    this.subscriptions = subscriptions;
  }

  /** Empty when the request is not about aliases. */
  Optional<CompletionStage<Published>> publish(
      Sender sender, Publish request, McpttInfo info, Body body) {
    AliasPidf pidf = AliasPidf.in(body).orElse(null);
    boolean bodiless = body.part(AliasPidf.MEDIA_TYPE).isEmpty();
    if (pidf == null
        && !(bodiless && (FunctionalAliases.issued(request.ifMatch()) || asks(info)))) {
      return Optional.empty();
    }
    McpttId served = info.requestedUser().orElse(sender.user().id());
    return Optional.of(aliases.publish(sender.user(), served, request, pidf));
  }

  /** Empty when the request is not about aliases. */
  Optional<Watch> subscribe(Subscribe request) {
    if (!asks(request.info())) {
      return Optional.empty();
    }
    McpttId subscriber = request.subscriber();
    McpttId served = request.info().requestedUser().orElse(subscriber);
    ClientId client =
        request
            .info()
            .get(McpttParam.CLIENT_ID)
            .or(() -> Optional.ofNullable(request.client()))
            .orElse(null);
    aliases.checkMayRead(subscriber, served);
    return Optional.of(
        Watch.of(
            topic(served),
            pId -> {
              aliases.checkMayRead(subscriber, served);
              return aliases
                  .document(served, served.equals(subscriber) ? client : null, pId)
                  .toPart();
            }));
  }

  void onChange(@Observes AliasesChanged change) {
    subscriptions.changed(topic(change.user()), change.pId());
  }

  private static boolean asks(McpttInfo info) {
    return info.get(McpttParam.REQUEST_TYPE).filter(AliasPidf.REQUEST_TYPE::equals).isPresent();
  }

  private static Watch.Topic topic(McpttId user) {
    return new Watch.Topic("aliases", user.uri());
  }
}
