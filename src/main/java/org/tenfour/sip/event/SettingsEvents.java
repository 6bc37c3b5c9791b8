package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Registrar;
import org.tenfour.registration.ServiceSettings;
import org.tenfour.registration.SettingsChanged;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.PocSettings;

/** The poc-settings package (TS 24.379 7.3.3 to 7.3.6). */
@Singleton
public final class SettingsEvents implements EventPackage {
  private final ServiceSettings settings;
  private final Affiliations affiliations;
  private final Registrar registrar;
  private final Introductions introductions;
  private final Subscriptions subscriptions;

  @Inject
  SettingsEvents(
      ServiceSettings settings,
      Affiliations affiliations,
      Registrar registrar,
      Introductions introductions,
      Subscriptions subscriptions) {
    this.settings = settings;
    this.affiliations = affiliations;
    this.registrar = registrar;
    this.introductions = introductions;
    this.subscriptions = subscriptions;
  }

  @Override
  public String name() {
    return "poc-settings";
  }

  @Override
  public CompletionStage<Published> publish(
      Sender sender, Publish request, McpttInfo info, Body body) {
    McpttId user = sender.user().id();
    if (!info.requestedUser().orElse(user).equals(user)) {
      throw new Refusal(404, "mcptt-request-uri is not the MCPTT ID that the sender is bound to")
          .exception();
    }
    PocSettings document = PocSettings.in(body).orElse(null);
    ClientId client = ServiceSettings.clientOf(request, document);
    boolean wasKnown =
        client != null && (sender.binding() == null || registrar.hasIdentified(user, client));
    ClientId named = request.client();
    if (named != null && request.ifMatch() != null) {
      // Its entity tag may be refused, and then nothing must have changed.
      return settings
          .publish(user, request, document)
          .thenApply(
              published -> {
                introductions.identify(sender.binding(), named);
                return published;
              });
    }
    if (named != null) {
      introductions.identify(sender.binding(), named);
    }
    // Some clients refresh with the whole body and no entity tag, which is no new log-on.
    if (client == null
        || request.ifMatch() != null
        || (settings.has(user, client) && (wasKnown || request.client() == null))) {
      return settings.publish(user, request, document);
    }
    CompletionStage<Published> stored = settings.publish(user, request, document);
    return stored.thenCompose(
        published ->
            published.expires() == 0
                ? stored
                : affiliations
                    .affiliateAutomatically(sender.user(), client)
                    .thenApply(done -> published));
  }

  @Override
  public Watch subscribe(Subscribe request) {
    McpttId user = request.subscriber();
    if (!request.info().requestedUser().orElse(user).equals(user)) {
      throw new Refusal(403, "a user may subscribe to their own settings only").exception();
    }
    return Watch.of(topic(user), cause -> settings.document(user).toPart());
  }

  void onChange(@Observes SettingsChanged change) {
    subscriptions.changed(topic(change.user()), null);
  }

  private Watch.Topic topic(McpttId user) {
    return new Watch.Topic(name(), user.uri());
  }
}
