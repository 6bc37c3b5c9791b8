package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.tenfour.affiliation.AffiliationChanged;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.directory.Directory;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.ClientFilter;
import org.tenfour.wire.xml.McpttInfo;

/**
 * The presence package, which carries affiliation (TS 24.379 9.2.2.2.3 to 9.2.2.2.5) unless a
 * request is about functional aliases or about a group.
 */
@Singleton
public final class PresenceEvents implements EventPackage {
  private final Affiliations affiliations;
  private final AliasEvents aliases;
  private final GroupDataEvents groups;
  private final Directory directory;
  private final Introductions introductions;
  private final Subscriptions subscriptions;

  @Inject
  PresenceEvents(
      Affiliations affiliations,
      AliasEvents aliases,
      GroupDataEvents groups,
      Directory directory,
      Introductions introductions,
      Subscriptions subscriptions) {
    this.affiliations = affiliations;
    this.aliases = aliases;
    this.groups = groups;
    this.directory = directory;
    this.introductions = introductions;
    this.subscriptions = subscriptions;
  }

  @Override
  public String name() {
    return "presence";
  }

  @Override
  public CompletionStage<Published> publish(
      Sender sender, Publish request, McpttInfo info, Body body) {
    return aliases
        .publish(sender, request, info, body)
        .orElseGet(() -> affiliate(sender, request, info, body));
  }

  @Override
  public Watch subscribe(Subscribe request) {
    return aliases
        .subscribe(request)
        .or(() -> groups.subscribe(request))
        .orElseGet(() -> watchAffiliations(request.subscriber(), request.info(), request.body()));
  }

  private CompletionStage<Published> affiliate(
      Sender sender, Publish request, McpttInfo info, Body body) {
    McpttId user = sender.user().id();
    McpttId served = info.requestedUser().orElse(user);
    AffiliationPidf pidf = AffiliationPidf.in(body).orElse(null);
    if (!served.equals(user)
        || pidf == null
        || pidf.tuples().size() != 1
        || request.client() != null) {
      return affiliations.publish(sender.user(), served, request, pidf);
    }
    ClientId client = pidf.tuples().get(0).client();
    // Calls should know the client before it is affiliated, but a 412 or 423 must change nothing.
    if (request.ifMatch() == null && Publish.isNowOrForever(request.expires())) {
      introductions.identify(sender.binding(), client);
    }
    return affiliations
        .publish(sender.user(), served, request, pidf)
        .thenApply(
            published -> {
              introductions.identify(sender.binding(), client);
              return published;
            });
  }

  private Watch watchAffiliations(McpttId subscriber, McpttInfo info, Body body) {
    McpttId served = info.requestedUser().orElse(subscriber);
    checkMayRead(subscriber, served);
    ClientId only = ClientFilter.in(body).map(ClientFilter::client).orElse(null);
    return Watch.of(
        topic(served),
        pId -> {
          checkMayRead(subscriber, served);
          return affiliations.document(served, only, pId).toPart();
        });
  }

  private void checkMayRead(McpttId subscriber, McpttId served) {
    affiliations.checkMayRead(
        directory.view().user(subscriber).orElseThrow(Warning.USER_UNKNOWN.refusal()::exception),
        served);
  }

  void onChange(@Observes AffiliationChanged change) {
    subscriptions.changed(topic(change.user()), change.pId());
  }

  private Watch.Topic topic(McpttId user) {
    return new Watch.Topic(name(), user.uri());
  }
}
