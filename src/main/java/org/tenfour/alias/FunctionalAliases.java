package org.tenfour.alias;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AliasPidf;
import org.tenfour.wire.xml.AliasPidf.Alias;
import org.tenfour.wire.xml.AliasPidf.Status;

/**
 * Functional aliases, for the server that serves the user and the one that owns the alias at once
 * (TS 24.379 9A.2.2.2.3 to 9A.2.2.2.5). No read takes a lock or touches the database.
 */
@Singleton
public final class FunctionalAliases {
  private static final String TAG_PREFIX = "alias";

  private final Directory directory;
  private final Scheduler clock;
  private final MeterRegistry meters;
  private final HoldingTable table;
  private final Ledger ledger;

  @Inject
  public FunctionalAliases(
      Database database,
      Directory directory,
      Scheduler clock,
      MeterRegistry meters,
      Event<AliasesChanged> changes) {
    this.directory = directory;
    this.clock = clock;
    this.meters = meters;
    table = new HoldingTable(directory);
    ledger = new Ledger(table, database, clock, meters, changes::fire);
  }

  /** Whether an entity tag is of this kind. Nothing else marks a PUBLISH without a body. */
  public static boolean issued(@Nullable String tag) {
    return tag != null && bare(tag).startsWith(TAG_PREFIX);
  }

  /** The aliases that the user holds, the latest first. */
  public List<AliasId> activeFor(McpttId user) {
    List<AliasId> aliases = new ArrayList<>(table.of(user).aliases());
    Collections.reverse(aliases);
    return aliases;
  }

  /** The users who hold the alias. The one who has held it longest comes first. */
  public List<McpttId> holders(AliasId alias) {
    return table.holders(alias);
  }

  /**
   * Sets the user's whole set of aliases, or refreshes or removes it. Those that are full, or more
   * than the user may have, are left out.
   *
   * @param served the mcptt-request-uri, which must be the sender
   * @param pidf null when the request has no such body
   * @return completes once the change is on disk, on a thread that must not be blocked; fails with
   *     a RefusedException, such as warning 201 or 412
   * @throws RefusedException for what is wrong whatever the state: 403, 423 or 400
   */
  public CompletionStage<Published> publish(
      User sender, McpttId served, Publish request, @Nullable AliasPidf pidf) {
    if (!served.equals(sender.id())) {
      throw refuse("forbidden", Warning.ALIAS_CHANGE_NOT_AUTHORISED.refusal());
    }
    if (!Publish.isNowOrForever(request.expires())) {
      throw refuse("too-brief", Publish.tooBrief("a functional alias"));
    }
    if (pidf != null
        && !pidf.user().equals(served)
        && !pidf.user().uri().equals(sender.publicId().uri())) {
      throw refuse("wrong-entity", new Refusal(400, "the pidf entity is not the served user"));
    }
    Published published =
        new Published(
            TAG_PREFIX + UUID.randomUUID().toString().replace("-", ""),
            Math.min(request.expires().orElseThrow(), Publish.MAX_EXPIRES));
    return ledger
        .change(
            served,
            pidf == null ? null : pidf.pId(),
            () -> decide(served, request.ifMatch(), pidf, published))
        .thenApply(done -> published);
  }

  /**
   * Takes an alias from a user on the administrator's word. The user may activate it again.
   *
   * @return completes once the change is on disk, also when the user did not hold the alias
   */
  public CompletionStage<Void> deactivate(AliasId alias, McpttId user) {
    return ledger.change(
        user,
        null,
        () ->
            activeFor(user).contains(alias)
                ? Map.of(user, table.of(user).without(alias))
                : Map.of());
  }

  /**
   * Checks that the subscriber may see the served user's aliases.
   *
   * @throws RefusedException 403, or 404 for a user who does not exist
   */
  public void checkMayRead(McpttId subscriber, McpttId served) {
    DirectoryView view = directory.view();
    Permission forOthers = Permission.QUERY_FUNCTIONAL_ALIAS_OTHER_USER;
    if (!subscriber.equals(served) && !known(view, subscriber).permissions().allows(forOthers)) {
      throw refuse("forbidden", new Refusal(403, "the user lacks " + forOthers.key()));
    }
    known(view, served);
  }

  /**
   * The body of a NOTIFY.
   *
   * @param client names the tuple
   * @param pId from the {@link AliasesChanged} that causes it
   */
  public AliasPidf document(McpttId served, @Nullable ClientId client, @Nullable String pId) {
    DirectoryView view = directory.view();
    User user = known(view, served);
    Holding holding = table.of(served);
    List<Alias> aliases = new ArrayList<>();
    holding
        .aliases()
        .forEach(id -> aliases.add(new Alias(id, Status.ACTIVATED, holding.expires())));
    holding.contested().stream()
        .filter(id -> view.alias(id).filter(alias -> Claim.mayTakeOver(user, alias)).isPresent())
        .forEach(id -> aliases.add(new Alias(id, Status.TAKE_OVER_POSSIBLE, null)));
    return new AliasPidf(served, client, aliases, false, pId);
  }

  /** Observing the event has the stored activations read at start, and not during a call. */
  void onStartup(@Observes Startup startup) {}

  void onUserChanged(@Observes DirectoryChanged.UserChanged change) {
    User before = change.before();
    if (before != null) {
      ledger.review(List.of(before.id()));
    }
  }

  void onAliasChanged(@Observes DirectoryChanged.AliasChanged change) {
    FunctionalAlias before = change.before();
    if (before != null) {
      // All who were listed, and not only the holders: a PUBLISH may be coming into force.
      ledger.review(before.users());
    }
  }

  private Map<McpttId, Holding> decide(
      McpttId id, @Nullable String ifMatch, @Nullable AliasPidf pidf, Published published) {
    DirectoryView view = directory.view();
    User user = known(view, id);
    Holding held = table.of(id);
    if (ifMatch != null && (held.equals(Holding.NONE) || !bare(ifMatch).equals(held.tag()))) {
      throw refuse("unknown-tag", new Refusal(412, "no publication has this entity tag"));
    }
    if (published.expires() == 0) {
      return Map.of(id, Holding.NONE);
    }
    if (pidf == null && ifMatch == null) {
      throw refuse("no-body", new Refusal(400, "a PUBLISH without SIP-If-Match needs a body"));
    }
    List<FunctionalAlias> wanted =
        (pidf == null ? held.aliases() : wanted(pidf))
            .stream().map(alias -> permitted(view, id, alias)).toList();
    Instant expires = clock.now().plusSeconds(published.expires()).truncatedTo(ChronoUnit.SECONDS);
    return new Claim(user, wanted, pidf != null && pidf.takeOver())
        .decide(table, published.tag(), expires, this::count);
  }

  /** A client that sends back what it was told marks the aliases that it is giving up. */
  private static List<AliasId> wanted(AliasPidf pidf) {
    return pidf.aliases().stream()
        .filter(alias -> alias.status() != Status.DEACTIVATING)
        .map(Alias::id)
        .distinct()
        .toList();
  }

  private FunctionalAlias permitted(DirectoryView view, McpttId user, AliasId id) {
    return view.alias(id)
        .filter(alias -> alias.users().contains(user))
        .orElseThrow(() -> refuse("forbidden", Warning.ALIAS_CHANGE_NOT_AUTHORISED.refusal()));
  }

  private User known(DirectoryView view, McpttId user) {
    return view.user(user)
        .orElseThrow(() -> refuse("unknown-user", Warning.USER_UNKNOWN.refusal()));
  }

  private static String bare(String tag) {
    return tag.replace("\"", "").strip();
  }

  private RefusedException refuse(String what, Refusal refusal) {
    count(what);
    return refusal.exception();
  }

  private void count(String what) {
    meters.counter("tenfour.alias." + what).increment();
  }
}
