package org.tenfour.client;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.tenfour.client.sip.Tokens;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.AliasPidf;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * The user's functional aliases (TS 24.379 9A.2.1.2, 9A.2.1.3). They belong to the user and not to
 * the client, and a PUBLISH names the whole set, so each change starts from the server's last
 * report.
 */
final class Aliases {
  private final Line line;
  private final Publication publication;
  private final Subscription<AliasPidf> subscription;

  /** Those that this client activated, the one in use last. */
  private final List<AliasId> own = new ArrayList<>();

  private List<AliasPidf.Alias> reported = List.of();
  private CompletableFuture<Void> latestChange = Futures.done();

  Aliases(Line line) {
    this.line = line;
    this.publication = new Publication(line, "presence", "functional alias");
    McpttInfo info =
        line.aboutUser()
            .with(McpttParam.CLIENT_ID, line.options().clientId())
            .with(McpttParam.REQUEST_TYPE, AliasPidf.REQUEST_TYPE);
    var topic =
        new Subscription.Topic(
            "functional aliases",
            line.options().service().uri(),
            "presence",
            AliasPidf.MEDIA_TYPE,
            List.of(info.toPart()));
    this.subscription = new Subscription<>(line, topic, AliasPidf::in, this::adopt);
  }

  /** The role in which the user calls, talks and raises alerts. */
  Optional<AliasId> inUse() {
    return own.stream().reduce((earlier, later) -> later);
  }

  CompletableFuture<Void> activate(AliasId alias, boolean takeOver) {
    return inTurn(
        () -> {
          Set<AliasId> wanted = having(AliasPidf.Status.ACTIVATED);
          wanted.add(alias);
          return publish(wanted, takeOver).thenRun(() -> use(alias));
        });
  }

  CompletableFuture<Void> deactivate(AliasId alias) {
    return inTurn(() -> giveUp(List.of(alias)));
  }

  /** Gives up what this client activated, and the subscription. Never fails. */
  CompletableFuture<Void> end() {
    return Futures.settled(latestChange)
        .thenCompose(ready -> own.isEmpty() ? Futures.done() : Futures.settled(giveUp(own)))
        .thenCompose(done -> subscription.end());
  }

  void stop(ClientException cause) {
    subscription.stop(cause);
  }

  private CompletableFuture<Void> inTurn(Supplier<CompletableFuture<Void>> change) {
    latestChange =
        Futures.settled(latestChange)
            .thenCompose(ready -> subscription.start())
            .thenCompose(subscribed -> change.get());
    return latestChange;
  }

  private CompletableFuture<Void> giveUp(List<AliasId> aliases) {
    Set<AliasId> wanted = having(AliasPidf.Status.ACTIVATED);
    return wanted.removeAll(aliases) ? publish(wanted, false) : Futures.done();
  }

  private CompletableFuture<Void> publish(Set<AliasId> wanted, boolean takeOver) {
    ClientOptions options = line.options();
    String id = Tokens.next();
    Part user = line.aboutUser().toPart();
    Part pidf =
        AliasPidf.request(options.id(), options.clientId(), List.copyOf(wanted), takeOver, id)
            .toPart();
    // The NOTIFY with our p-id-fa may say "activating"; then a later one gives the result.
    CompletableFuture<Void> seen = new CompletableFuture<>();
    return subscription.after(
        () -> wanted.isEmpty() ? publication.remove(user, pidf) : publication.publish(user, pidf),
        report -> {
          if (id.equals(report.pId())) {
            seen.complete(null);
          }
          return seen.isDone() && having(AliasPidf.Status.ACTIVATING).isEmpty();
        });
  }

  private void use(AliasId alias) {
    if (!having(AliasPidf.Status.ACTIVATED).contains(alias)) {
      String why =
          having(AliasPidf.Status.TAKE_OVER_POSSIBLE).contains(alias)
              ? "it is taken, and may be taken over"
              : "it is taken, or the user has too many";
      throw new ClientException("functional alias " + alias + " was not activated: " + why);
    }
    own.remove(alias);
    own.add(alias);
  }

  private void adopt(AliasPidf report) {
    Set<AliasId> before = having(AliasPidf.Status.ACTIVATED);
    reported = report.aliases();
    Set<AliasId> active = having(AliasPidf.Status.ACTIVATED);
    own.retainAll(active);
    if (!active.equals(before)) {
      line.events().accept(new ClientEvent.AliasesChanged(Collections.unmodifiableSet(active)));
    }
  }

  private Set<AliasId> having(AliasPidf.Status status) {
    return reported.stream()
        .filter(alias -> alias.status() == status)
        .map(AliasPidf.Alias::id)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
