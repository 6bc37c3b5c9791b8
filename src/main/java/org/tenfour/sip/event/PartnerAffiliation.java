package org.tenfour.sip.event;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.affiliation.PartnerAffiliationStore.UserInGroup;
import org.tenfour.directory.Partner;
import org.tenfour.publication.Publish;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.PartnerRequests.Reply;
import org.tenfour.sip.support.PartnerStates;
import org.tenfour.sip.support.PartnerUp;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.ClientFilter;
import org.tenfour.wire.xml.GroupPidf;

/**
 * Brings what a partner holds about one user of ours in one of its groups into line with what the
 * user wants (TS 29.379 9.2.1.2.6, 9.2.1.2.7). Whatever goes wrong, the cure is to publish and
 * subscribe again.
 */
final class PartnerAffiliation {
  private static final Logger LOG = LoggerFactory.getLogger(PartnerAffiliation.class);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(3);
  private static final Duration LONGEST_RETRY = Duration.ofMinutes(5);
  private static final Duration LONGEST_REFRESH = Duration.ofDays(1);

  /** Answers that say nothing about the user. */
  private static final Set<Integer> PASSING = Set.of(408, 480, 500, 502, 503, 504);

  private final PartnerAffiliations shared;
  private final UserInGroup key;

  /** The clients of the latest PUBLISH. */
  private Set<ClientId> published = Set.of();

  /** Those of them that a NOTIFY has listed since. */
  private final Set<ClientId> listed = new HashSet<>();

  private @Nullable String pId;
  private @Nullable String tag;
  private @Nullable Follower follower;
  private Instant expires = Instant.MAX;
  private Timer timer = Timer.STOPPED;
  private Duration retry = FIRST_RETRY;

  /** Whether a PUBLISH is called for even if the clients are the same. */
  private boolean due;

  /** Whether the partner may hold something. */
  private boolean held;

  private boolean stored;

  /** How many writes and requests are under way. The next step waits for them. */
  private int pending;

  PartnerAffiliation(PartnerAffiliations shared, UserInGroup key) {
    this.shared = shared;
    this.key = key;
  }

  /** It was on disk at start. */
  void restore() {
    stored = true;
    held = true;
    due |= pId == null;
  }

  /** A partner that was away may have lost anything, or failed to tell us something. */
  void onPartnerUp(PartnerUp up) {
    if (partner().filter(partner -> partner.domain().equals(up.domain())).isPresent()) {
      if (up.restarted()) {
        if (follower != null) {
          follower.subscription.abandon(PartnerSubscriptions.RESTARTED);
          follower = null;
        }
        tag = null;
      }
      retry = FIRST_RETRY;
      startOver();
    }
  }

  /** Takes the next step, if there is one. */
  void review() {
    if (pending > 0) {
      return;
    }
    Partner partner = partner().orElse(null);
    if (partner == null || (wanted().isEmpty() && !held)) {
      close();
    } else if (!stored) {
      await(shared.store.add(key), () -> stored = true);
    } else if (isUp(partner) && (due || !wanted().equals(published))) {
      pending++;
      shared.enter(partner.domain(), () -> publish(partner.domain()));
    }
  }

  private void publish(String domain) {
    Partner partner = partner().filter(this::isUp).orElse(null);
    if (partner == null) {
      shared.leave(domain);
      pending--;
      review();
      return;
    }
    boolean wasHeld = held;
    held = true;
    due = false;
    timer.cancel();
    listed.clear();
    published = wanted();
    pId = UUID.randomUUID().toString();
    shared
        .requests
        .send(
            partner,
            "PUBLISH",
            shared.identity,
            partner.controllingPsi(),
            request(published, pId, tag))
        .thenAcceptAsync(
            reply -> {
              shared.leave(domain);
              pending--;
              onReply(reply, wasHeld);
              review();
            },
            shared.executor);
  }

  private Consumer<SipServletRequest> request(
      Set<ClientId> clients, String id, @Nullable String ifMatch) {
    List<GroupPidf.Affiliation> all =
        clients.stream().map(client -> new GroupPidf.Affiliation(client, Instant.MAX)).toList();
    Part pidf = GroupPidf.about(key.group(), new GroupPidf.Tuple(key.user(), all), id).toPart();
    return request -> {
      request.setHeader("Event", "presence");
      request.setHeader("Expires", Long.toString(clients.isEmpty() ? 0 : Publish.MAX_EXPIRES));
      if (ifMatch != null) {
        request.setHeader("SIP-If-Match", ifMatch);
      }
      Headers.setBody(request, Body.of(info(), pidf));
    };
  }

  private void onReply(Reply reply, boolean wasHeld) {
    if (reply.status() == 412 && tag != null) {
      tag = null;
      due = true;
    } else if (PASSING.contains(reply.status())) {
      retryLater();
    } else if (published.isEmpty()) {
      held = false;
      tag = null;
      confirm(Set::clear);
    } else if (reply.status() >= 300) {
      LOG.info("{} may not affiliate to {}: {}", key.user(), key.group(), reply.status());
      held = wasHeld && reply.status() != 403;
      due = held;
      deny(published);
    } else {
      onAccepted(reply);
    }
  }

  private void onAccepted(Reply reply) {
    tag = reply.header("SIP-ETag").orElse(null);
    expires =
        reply
            .header("Expires")
            .filter(text -> text.matches("\\d{1,10}"))
            .map(seconds -> shared.timers.now().plusSeconds(Long.parseLong(seconds)))
            .orElse(Instant.MAX);
    confirm(
        clients -> clients.removeIf(one -> !published.contains(one) && !wanted().contains(one)));
    if (follower == null && !due) {
      follower = partner().map(Follower::new).orElse(null);
    }
    if (listed.containsAll(published)) {
      refreshLater();
    } else {
      retryLater();
    }
  }

  private void onNotified(GroupPidf pidf) {
    if (pidf.pId() != null && !pidf.pId().equals(pId)) {
      return; // it answers an earlier PUBLISH
    }
    Set<ClientId> missing = new HashSet<>(published);
    for (GroupPidf.Affiliation one : pidf.of(key.user())) {
      if (missing.remove(one.client())) {
        listed.add(one.client());
        expires = Collections.min(List.of(expires, one.expires()));
      }
    }
    if (pidf.pId() == null) {
      missing.retainAll(listed); // the others may be still to come
    }
    listed.removeAll(missing);
    confirm(clients -> clients.addAll(listed));
    if (!missing.isEmpty()) {
      deny(missing);
      held = !published.isEmpty();
    }
    if (listed.containsAll(published) && !published.isEmpty()) {
      refreshLater();
    }
  }

  private void deny(Set<ClientId> clients) {
    Set<ClientId> rest = new HashSet<>(published);
    rest.removeAll(clients);
    published = rest;
    confirm(confirmed -> confirmed.removeAll(clients));
    await(shared.affiliations.deny(key.user(), key.group(), clients), () -> {});
  }

  /** A write that fails is followed by a pause, since the next step would try it again. */
  private void await(CompletionStage<Void> write, Runnable written) {
    pending++;
    Runnable resume =
        () -> {
          pending--;
          review();
        };
    write.whenCompleteAsync(
        (done, failure) -> {
          if (failure == null) {
            written.run();
            resume.run();
          } else {
            shared.timers.after(FIRST_RETRY, resume);
          }
        },
        shared.executor);
  }

  /** At half of the time that is left (9.2.1.2.7 step 1). */
  private void refreshLater() {
    retry = FIRST_RETRY;
    Duration half =
        Duration.ofSeconds((expires.getEpochSecond() - shared.timers.now().getEpochSecond()) / 2);
    schedule(
        Collections.max(List.of(FIRST_RETRY, Collections.min(List.of(half, LONGEST_REFRESH)))),
        () -> {
          due = true;
          review();
        });
  }

  private void retryLater() {
    schedule(retry, this::startOver);
    retry = Collections.min(List.of(retry.multipliedBy(2), LONGEST_RETRY));
  }

  private void schedule(Duration delay, Runnable task) {
    timer.cancel();
    timer = shared.timers.after(delay, task);
  }

  private void startOver() {
    unsubscribe();
    due = true;
    review();
  }

  private void unsubscribe() {
    if (follower != null) {
      follower.subscription.cancel();
      follower = null;
    }
  }

  private void close() {
    timer.cancel();
    unsubscribe();
    shared.forget(key);
    confirm(Set::clear);
    if (stored) {
      shared.store.remove(key);
    }
  }

  private void confirm(Consumer<Set<ClientId>> edit) {
    shared.affiliations.confirmations().edit(key.user(), key.group(), edit);
  }

  private Set<ClientId> wanted() {
    return shared.affiliations.clientsOf(key.user(), key.group());
  }

  private Optional<Partner> partner() {
    return shared.directory.view().homeOf(key.group());
  }

  /** Any other is left alone until {@link #onPartnerUp}. */
  private boolean isUp(Partner partner) {
    return shared.states.of(partner.domain()).state() == PartnerStates.State.UP;
  }

  private Part info() {
    return PartnerSubscription.asking(key.user(), key.group());
  }

  /** One subscription, which is heeded while it is the latest. */
  private final class Follower implements PartnerSubscription.Listener {
    final PartnerSubscription subscription;

    Follower(Partner partner) {
      Part filter = new ClientFilter(new ClientId(key.user().uri())).toPart();
      subscription =
          shared.subscriptions.start(
              partner,
              new PartnerSubscription.Terms(
                  shared.identity,
                  partner.controllingPsi(),
                  "presence",
                  AffiliationPidf.MEDIA_TYPE,
                  Body.of(info(), filter)),
              this);
    }

    @Override
    public void notified(Body body) {
      GroupPidf.in(body)
          .filter(pidf -> pidf.group().equals(key.group()))
          .ifPresent(pidf -> ifLatest(() -> onNotified(pidf)));
    }

    @Override
    public void ended(Refusal why) {
      ifLatest(
          () -> {
            follower = null;
            retryLater();
          });
    }

    private void ifLatest(Runnable task) {
      shared.executor.execute(
          () -> {
            if (equals(follower)) {
              task.run();
            }
          });
    }
  }
}
