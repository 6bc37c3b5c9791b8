package org.tenfour.sip.event;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.refusal.RefusedException;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Responses;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;

/** The notifier's side of one subscription (RFC 6665 4.2). One NOTIFY is under way at a time. */
final class Subscription {
  private static final long DEFAULT_EXPIRES = 3600;

  /** Each NOTIFY has the whole state, so a subscriber this far behind can skip the oldest. */
  private static final int MAX_WAITING = 32;

  private final Dialog dialog;
  private final Watch watch;
  private final McpttId subscriber;
  private final String event;
  private final Subscriptions all;
  private final Responses responses;
  private final Deque<Optional<String>> waiting = new ArrayDeque<>();
  private Instant expires = Instant.MIN;
  private Timer expiry = Timer.STOPPED;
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
      enqueue(null);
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
    dialog.execute(() -> enqueue(cause));
  }

  /** From any thread. */
  void terminate(String why) {
    dialog.execute(() -> endWith(why));
  }

  private void endWith(String why) {
    if (reason == null) {
      waiting.clear();
      waiting.add(Optional.empty());
      reason = why;
      notifyNext();
    }
  }

  private void enqueue(@Nullable String cause) {
    if (reason == null) {
      if (waiting.size() == MAX_WAITING) {
        waiting.remove();
      }
      waiting.add(Optional.ofNullable(cause));
      notifyNext();
    }
  }

  private void notifyNext() {
    if (notifying || over) {
      return;
    }
    if (!waiting.isEmpty()) {
      notifying = dialog.send(notification(waiting.remove().orElse(null)));
      if (!notifying) {
        end();
      }
    } else if (reason != null) {
      end();
    }
  }

  private SipServletRequest notification(@Nullable String cause) {
    SipServletRequest notify = dialog.request("NOTIFY");
    notify.setHeader("Event", event);
    try {
      if (!"rejected".equals(reason)) {
        Headers.setBody(notify, Body.of(watch.document().now(cause)));
      }
    } catch (RefusedException e) {
      reason = "rejected";
      waiting.clear();
    }
    long left = Duration.between(dialog.timers().now(), expires.plusMillis(999)).toSeconds();
    notify.setHeader(
        "Subscription-State",
        reason == null ? "active;expires=" + Math.max(1, left) : "terminated;reason=" + reason);
    return notify;
  }

  private void end() {
    over = true;
    expiry.cancel();
    all.remove(this);
    dialog.end();
  }
}
