package org.tenfour.client;

import java.time.Duration;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.sip.SipMessage;

/** Keeps a call alive, and notices when the server has forgotten it (RFC 4028). */
final class SessionTimer {
  private static final String HEADER = "Session-Expires";
  private static final long MIN_SECONDS = 90;
  private static final long MAX_SECONDS = 0xFFFF_FFFFL;

  private final Scheduler clock;
  private final Runnable refresh;
  private final Runnable expired;
  private long seconds = 1800;
  private long demanded;
  private Timer refreshing = Timer.STOPPED;
  private Timer expiring = Timer.STOPPED;

  SessionTimer(Scheduler clock, Runnable refresh, Runnable expired) {
    this.clock = clock;
    this.refresh = refresh;
    this.expired = expired;
  }

  /** Adds the timer's headers to an INVITE or an UPDATE. */
  SipMessage offer(SipMessage request) {
    String refresher = request.tag("To").isEmpty() ? "" : ";refresher=uac";
    SipMessage timed =
        request.with("Supported", "timer").with(HEADER, Math.max(seconds, demanded) + refresher);
    return demanded == 0 ? timed : timed.with("Min-SE", Long.toString(demanded));
  }

  /** Takes the interval that a 422 demands. False when trying again would not help. */
  boolean lengthen(SipMessage response) {
    long least = response.number("Min-SE").orElse(0);
    boolean longer =
        response.status() == 422 && least > Math.max(seconds, demanded) && least <= MAX_SECONDS;
    demanded = longer ? least : demanded;
    return longer;
  }

  /** Follows the 2xx response to our request (7.2). */
  void accepted(SipMessage response) {
    restart(response, !refresher(response).equals("uas"));
  }

  /** Follows the server's request, and completes our 2xx response to it (9). */
  SipMessage accept(SipMessage request, SipMessage response) {
    boolean ours = !refresher(request).equals("uac");
    restart(request, ours);
    if (request.number(HEADER).isEmpty()) {
      return response;
    }
    SipMessage timed = response.with(HEADER, seconds + ";refresher=" + (ours ? "uas" : "uac"));
    return request.list("Supported").contains("timer") ? timed.with("Require", "timer") : timed;
  }

  void stop() {
    refreshing.cancel();
    expiring.cancel();
  }

  private void restart(SipMessage message, boolean weRefresh) {
    stop();
    if (message.number(HEADER).isPresent()) {
      seconds = Math.min(MAX_SECONDS, Math.max(MIN_SECONDS, message.number(HEADER).getAsLong()));
      expiring = clock.after(Duration.ofSeconds(seconds - Math.min(32, seconds / 3)), expired);
      if (weRefresh) {
        refreshing = clock.after(Duration.ofSeconds(seconds / 2), refresh);
      }
    }
  }

  private static String refresher(SipMessage message) {
    return message.value(HEADER).flatMap(value -> value.parameter("refresher")).orElse("");
  }
}
