package org.tenfour.client;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.client.sip.Tokens;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.AffiliationPidf.Affiliation;
import org.tenfour.wire.xml.AffiliationPidf.Status;
import org.tenfour.wire.xml.ClientFilter;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * The client's affiliations (TS 24.379 9.2.1.2, 9.2.1.3). A PUBLISH names the whole set, so changes
 * run one at a time, each starting from what the server last reported.
 */
final class Affiliations {
  private static final Duration NOTIFY_TIMEOUT = Duration.ofSeconds(32);

  private final Line line;
  private final ClientOptions options;
  private final Publication publication;
  private Set<GroupId> affiliated = Set.of();
  private boolean inFlux;
  private @Nullable Dialog subscription;
  private CompletableFuture<Void> latestChange = Futures.done();
  private CompletableFuture<Void> notified = Futures.done();
  private Predicate<Optional<String>> awaited = pId -> false;

  Affiliations(Line line) {
    this.line = line;
    this.options = line.options();
    this.publication = new Publication(line, "presence", "affiliation");
  }

  /** Completes when the server has reported what it holds for this client ID. */
  CompletableFuture<Void> subscribe() {
    if (subscription != null) {
      return Futures.done();
    }
    Dialog dialog = line.dialog();
    subscription = dialog;
    line.agent().join(dialog, request -> receive(dialog, request));
    SipMessage request =
        Line.with(
            subscribe(dialog, Line.FOR_EVER),
            user(),
            new ClientFilter(options.clientId()).toPart());
    CompletableFuture<Void> first = expect(pId -> true);
    return line.send("subscription to affiliations", dialog, request)
        .whenComplete(
            (response, failure) -> {
              if (failure != null) {
                forget(dialog);
              }
            })
        .thenCompose(accepted -> inTime(first));
  }

  CompletableFuture<Void> change(List<GroupId> add, List<GroupId> remove) {
    latestChange =
        Futures.settled(latestChange)
            .thenCompose(ready -> subscribe())
            .thenCompose(subscribed -> publish(add, remove))
            .thenRun(() -> requireAffiliated(add));
    return latestChange;
  }

  /** Gives up every group, and the subscription. */
  CompletableFuture<Void> end() {
    boolean any = publication.exists() || !affiliated.isEmpty() || !latestChange.isDone();
    CompletableFuture<Void> removed =
        any ? publication.remove(user(), wanting(List.of(), Tokens.next())) : Futures.done();
    return Futures.settled(removed).thenCompose(done -> unsubscribe());
  }

  void stop(ClientException cause) {
    notified.completeExceptionally(cause);
  }

  private CompletableFuture<Void> unsubscribe() {
    Dialog dialog = subscription;
    if (dialog == null) {
      return Futures.done();
    }
    // Staying for the last NOTIFY spares the server half a minute of sending it again.
    CompletableFuture<Void> last = expect(pId -> subscription == null);
    return Futures.settled(
        line.send("unsubscription", dialog, subscribe(dialog, "0"))
            .thenCompose(accepted -> inTime(last)));
  }

  private CompletableFuture<Void> publish(List<GroupId> add, List<GroupId> remove) {
    Set<GroupId> wanted = new LinkedHashSet<>(affiliated);
    wanted.addAll(add);
    remove.forEach(wanted::remove);
    if (wanted.equals(affiliated)) {
      return Futures.done();
    }
    String id = Tokens.next();
    Part pidf = wanting(List.copyOf(wanted), id);
    // The NOTIFY with our p-id may say "affiliating"; then a later one without it gives the result.
    CompletableFuture<Void> seen = new CompletableFuture<>();
    CompletableFuture<Void> settled =
        expect(
            pId -> {
              pId.filter(id::equals).ifPresent(ours -> seen.complete(null));
              return seen.isDone() && !inFlux;
            });
    return (wanted.isEmpty() ? publication.remove(user(), pidf) : publication.publish(user(), pidf))
        .thenCompose(accepted -> inTime(settled));
  }

  private void requireAffiliated(List<GroupId> groups) {
    String missing =
        groups.stream()
            .filter(group -> !affiliated.contains(group))
            .map(GroupId::uri)
            .collect(Collectors.joining(", "));
    if (!missing.isEmpty()) {
      throw new ClientException(
          "affiliation to %s was not granted: no such group, not a member, or too many groups"
              .formatted(missing));
    }
  }

  private void receive(Dialog dialog, ServerTransaction transaction) {
    SipMessage request = transaction.request();
    if (!request.method().equals("NOTIFY")) {
      transaction.respond(481, "Call/Transaction Does Not Exist");
      return;
    }
    Optional<AffiliationPidf> pidf = AffiliationPidf.in(Line.body(request));
    transaction.respond(200, "OK");
    if (request
        .value("Subscription-State")
        .filter(state -> state.value().equalsIgnoreCase("terminated"))
        .isPresent()) {
      forget(dialog);
    }
    pidf.ifPresent(this::adopt);
    if (awaited.test(pidf.map(AffiliationPidf::pId))) {
      notified.complete(null);
    } else if (subscription == null) {
      stop(new ClientException("the server ended the subscription to affiliations"));
    }
  }

  private void adopt(AffiliationPidf pidf) {
    List<Affiliation> ours =
        pidf.tuples().stream()
            .filter(tuple -> tuple.client().equals(options.clientId()))
            .flatMap(tuple -> tuple.affiliations().stream())
            .toList();
    inFlux = ours.stream().anyMatch(each -> each.status() == Status.AFFILIATING);
    Set<GroupId> now = new LinkedHashSet<>();
    ours.stream()
        .filter(each -> each.status() == Status.AFFILIATED)
        .forEach(each -> now.add(each.group()));
    if (!now.equals(affiliated)) {
      affiliated = Collections.unmodifiableSet(now);
      line.events().accept(new ClientEvent.AffiliationChanged(affiliated));
    }
  }

  /** Set before the request is sent, since a NOTIFY may beat the response. */
  private CompletableFuture<Void> expect(Predicate<Optional<String>> notification) {
    stop(new ClientException("the client is closing"));
    awaited = notification;
    notified = new CompletableFuture<>();
    return notified;
  }

  private CompletableFuture<Void> inTime(CompletableFuture<Void> notification) {
    String late = "the server did not report the affiliations in 32 s";
    Timer timer =
        line.clock()
            .after(
                NOTIFY_TIMEOUT,
                () -> notification.completeExceptionally(new ClientException(late)));
    return notification.whenComplete((done, failure) -> timer.cancel());
  }

  private void forget(Dialog dialog) {
    line.agent().leave(dialog);
    subscription = null;
  }

  private SipMessage subscribe(Dialog dialog, String expires) {
    return line.request(dialog, "SUBSCRIBE")
        .with("Contact", line.contact())
        .with("Event", "presence")
        .with("Accept", AffiliationPidf.MEDIA_TYPE)
        .with("Expires", expires);
  }

  private Part wanting(List<GroupId> groups, String pId) {
    return AffiliationPidf.request(options.id(), options.clientId(), groups, pId).toPart();
  }

  private Part user() {
    return McpttInfo.EMPTY.with(McpttParam.REQUEST_URI, options.id().uri()).toPart();
  }
}
