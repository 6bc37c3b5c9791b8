package org.tenfour.sip.event;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.refusal.RefusedException;
import org.tenfour.sip.event.Watch.Occasion;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Responses;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.Transport;

/** The notifier's side of one subscription (RFC 6665 4.2). One NOTIFY is under way at a time. */
final class Subscription {
  static final String REJECTED = "rejected";
  static final String NO_RESOURCE = "noresource";

  private static final long DEFAULT_EXPIRES = 3600;

  /**
   * The state is read when a NOTIFY leaves, so a subscriber this far behind can skip the oldest.
   */
  private static final int MAX_WAITING = 32;

  private static final Duration LEAST_PAUSE = Duration.ofMillis(250);
  private static final Duration PAUSE_PER_SUBSCRIBER = Duration.ofMillis(5);

  /** The rate that RFC 4575 3.9 recommends. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

  private final Dialog dialog;
  private final Watch watch;
  private final McpttId subscriber;
  private final String event;
  private final Subscriptions all;
  private final Responses responses;
  private final Deque<Occasion> waiting = new ArrayDeque<>();

  /** Whether a watch that coalesces has a change to look at. */
  private final AtomicBoolean stale = new AtomicBoolean();

  private Instant expires = Instant.MIN;
  private Timer expiry = Timer.STOPPED;
  private Timer pause = Timer.STOPPED;
  private boolean pausing;
  private boolean notifying;
  private boolean over;

  /** Why the subscription ends, once it is known to. */
  private @Nullable String reason;

  Subscription(
      Dialog dialog,
      Watch watch,
      McpttId subscriber,
      String event,
      Subscriptions all,
      Responses responses) {
    this.dialog = dialog;
    this.watch = watch;
    this.subscriber = subscriber;
    this.event = event;
    this.all = all;
    this.responses = responses;
  }

  Watch.Topic topic() {
    return watch.topic();
  }

  McpttId subscriber() {
    return subscriber;
  }

  /** Starts, refreshes or ends the subscription. */
  void onSubscribe(SipServletRequest request) {
    dialog.authenticate(request);
    CompletableFuture<Void> ready = request.isInitial() ? watch.open() : null;
    if (ready == null || (ready.isDone() && !ready.isCompletedExceptionally())) {
      accept(request);
      return;
    }
    ready
        .minimalCompletionStage()
        .whenCompleteAsync(
            (done, failure) -> {
              if (failure == null) {
                accept(request);
              } else {
                watch.close();
                responses.fail(request, failure);
              }
            },
            dialog);
  }

  private void accept(SipServletRequest request) {
    long seconds = reason == null ? Headers.expires(request).orElse(DEFAULT_EXPIRES) : 0;
    SipServletResponse ok = request.createResponse(200);
    ok.setHeader("Expires", Long.toString(seconds));
    if (request.isInitial()) {
      dialog.ownedBy(this);
      all.add(this);
    }
    responses.send(ok);
    expiry.cancel();
    if (seconds == 0) {
      endWith("timeout");
    } else {
      expires = dialog.timers().now().plusSeconds(seconds);
      expiry = dialog.timers().after(Duration.ofSeconds(seconds), () -> endWith("timeout"));
      enqueue(Occasion.ASKED);
    }
  }

  /** The final response to a NOTIFY. */
  void onResponse(SipServletResponse response) {
    notifying = false;
    if (response.getStatus() >= 300) {
      end();
    } else {
      notifyNext();
    }
  }

  /** From any thread. */
  void changed(@Nullable String cause) {
    if (!watch.coalesces()) {
      dialog.execute(() -> enqueue(new Occasion(false, cause)));
    } else if (!stale.getAndSet(true)) {
      dialog.execute(this::notifyNext);
    }
  }

  /** From any thread. */
  void terminate(String why) {
    dialog.execute(() -> endWith(why));
  }

  /** From any thread. Waits for no answer from a subscriber who is no longer believed. */
  void dismiss() {
    dialog.execute(
        () -> {
          endWith(REJECTED);
          end();
        });
  }

  private void endWith(String why) {
    if (reason == null) {
      waiting.clear();
      waiting.add(Occasion.ASKED);
      reason = why;
      notifyNext();
    }
  }

  private void enqueue(Occasion occasion) {
    if (reason == null) {
      if (waiting.size() == MAX_WAITING) {
        waiting.remove();
      }
      waiting.add(occasion);
      notifyNext();
    }
  }

  private void notifyNext() {
    if (notifying || over) {
      return;
    }
    if (!waiting.isEmpty()) {
      tell(waiting.remove());
    } else if (reason != null) {
      end();
    } else if (!pausing && stale.getAndSet(false)) {
      tell(Occasion.CHANGED);
    }
  }

  private void tell(Occasion occasion) {
    Report report = report(occasion);
    if (watch.coalesces()) {
      pause();
    }
    if (report == Report.Nothing.NEW) {
      notifyNext();
      return;
    }
    SipServletRequest notify = notification();
    if (report instanceof Report.State state) {
      state.headers().forEach(notify::setHeader);
      Headers.setBody(notify, state.body());
      if (state.more() && reason == null) {
        waiting.add(Occasion.CHANGED);
      }
    }
    notifying = dialog.send(notify);
    if (!notifying) {
      end();
    }
  }

  /** Also notes why the subscription ends, when there is nothing left for it to see. */
  private Report report(Occasion occasion) {
    if (REJECTED.equals(reason)) {
      return Report.Nothing.LEFT;
    }
    try {
      Report report = watch.report(occasion, dialog.flow().transport() == Transport.UDP);
      if (report != Report.Nothing.LEFT && report != Report.Nothing.LOST) {
        return report;
      }
      reason = report == Report.Nothing.LOST ? "deactivated" : NO_RESOURCE;
    } catch (RefusedException e) {
      reason = REJECTED;
    }
    waiting.clear();
    return Report.Nothing.LEFT;
  }

  /** The more subscribers a topic has the longer each waits, so that together they cost no more. */
  private void pause() {
    Duration share = PAUSE_PER_SUBSCRIBER.multipliedBy(all.count(topic()));
    Duration length = Collections.min(List.of(LEAST_PAUSE.plus(share), LONGEST_PAUSE));
    pausing = true;
    pause.cancel();
    pause = dialog.timers().after(length, this::resume);
  }

  private void resume() {
    pausing = false;
    notifyNext();
  }

  private SipServletRequest notification() {
    SipServletRequest notify = dialog.request("NOTIFY");
    notify.setHeader("Event", event);
    long left = Duration.between(dialog.timers().now(), expires.plusMillis(999)).toSeconds();
    notify.setHeader(
        "Subscription-State",
        reason == null ? "active;expires=" + Math.max(1, left) : "terminated;reason=" + reason);
    return notify;
  }

  private void end() {
    over = true;
    pause.cancel();
    expiry.cancel();
    all.remove(this);
    watch.close();
    dialog.end();
  }
}
