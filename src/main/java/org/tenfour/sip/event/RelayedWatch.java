package org.tenfour.sip.event;

import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.Timer;
import org.tenfour.wire.mime.Body;

/**
 * Watches something of a partner's through a subscription of its own, since the partner decides for
 * each user. The user's SUBSCRIBE is answered when the partner has notified or refused.
 *
 * @param <T> the state, an immutable value
 */
abstract class RelayedWatch<T> implements Watch, PartnerSubscription.Listener {
  /** Leaves the client time to get the refusal. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Topic topic = new Topic("relayed", UUID.randomUUID().toString());
  private final CompletableFuture<Void> ready = new CompletableFuture<>();
  private final PartnerSubscriptions partners;
  private final Partner home;
  private final PartnerSubscription.Terms terms;
  private @Nullable PartnerSubscription upstream;
  private volatile Timer deadline = Timer.STOPPED;
  private volatile @Nullable T state;
  private volatile @Nullable Refusal end;

  RelayedWatch(PartnerSubscriptions partners, Partner home, PartnerSubscription.Terms terms) {
    this.partners = partners;
    this.home = home;
    this.terms = terms;
  }

  /** The state after a partner's NOTIFY; empty if it has no such document. */
  abstract Optional<T> read(Body body, @Nullable T before);

  abstract Report tell(T state, Occasion occasion, boolean datagram);

  @Override
  public final Topic topic() {
    return topic;
  }

  @Override
  public final boolean coalesces() {
    return true;
  }

  @Override
  public final CompletableFuture<Void> open() {
    deadline =
        partners.clock.after(
            PATIENCE, () -> ready.completeExceptionally(PartnerSubscription.NO_ANSWER.exception()));
    upstream = partners.start(home, terms, this);
    return ready;
  }

  @Override
  public final void close() {
    deadline.cancel();
    if (upstream != null) {
      upstream.cancel();
    }
  }

  @Override
  public final Report report(Occasion occasion, boolean datagram) {
    Refusal why = end;
    T now = state;
    if (why == null && now != null) {
      return tell(now, occasion, datagram);
    }
    if (why != null && why.status() == 403) {
      throw why.exception();
    }
    return why != null && why.status() == 404 ? Report.Nothing.LEFT : Report.Nothing.LOST;
  }

  @Override
  public final void notified(Body body) {
    read(body, state)
        .ifPresent(
            next -> {
              state = next;
              deadline.cancel();
              if (!ready.complete(null)) {
                partners.served.changed(topic, null);
              }
            });
  }

  @Override
  public final void ended(Refusal why) {
    end = why;
    ready.completeExceptionally(why.exception());
    partners.served.ended(topic);
  }
}
