package org.tenfour.sip.call;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;

/** The session timer of one dialog (RFC 4028). It notices a client that has gone without a BYE. */
final class SessionTimer {
  private static final long MIN_SECONDS = 90;
  private static final Pattern INTERVAL = Pattern.compile("(\\d{1,10})\\s*(;.*)?");
  private static final Pattern REFRESHER = Pattern.compile("(?i);\\s*refresher\\s*=\\s*(uac|uas)");

  /** How long the session lasts, and whether it is the server that refreshes it. */
  record Agreement(long seconds, boolean serverRefreshes) {}

  private final Scheduler timers;
  private final Runnable refresh;
  private final Runnable expire;
  private long seconds;
  private long minSeconds = MIN_SECONDS;
  private Timer refreshing = Timer.STOPPED;
  private Timer expiry = Timer.STOPPED;

  SessionTimer(Scheduler timers, Duration preferred, Runnable refresh, Runnable expire) {
    this.timers = timers;
    this.refresh = refresh;
    this.expire = expire;
    seconds = preferred.toSeconds();
  }

  /** Section 9. A client that knows no timers is refreshed by the server all the same. */
  static Agreement negotiate(SipServletRequest request, Duration preferred) {
    Optional<String> header = sessionExpires(request);
    long floor =
        Math.max(
            MIN_SECONDS, Headers.first(request, "Min-SE").map(SessionTimer::secondsIn).orElse(0L));
    long asked = header.map(SessionTimer::secondsIn).orElse(Math.max(floor, preferred.toSeconds()));
    boolean supported = supportsTimer(request);
    if (supported && asked < MIN_SECONDS) {
      throw new Refusal(422, "a session lasts at least " + MIN_SECONDS + " s")
          .with("Min-SE", Long.toString(MIN_SECONDS))
          .exception();
    }
    return new Agreement(
        Math.max(floor, Math.min(asked, preferred.toSeconds())),
        !supported || header.filter(value -> refresherIs("uas", value)).isPresent());
  }

  /** The called side refreshes unless the caller has chosen to (TS 29.379 6.2.1). */
  static Agreement asCalled(SipServletRequest invite, Agreement agreed) {
    boolean chosen = sessionExpires(invite).filter(value -> refresherIs("uac", value)).isPresent();
    return chosen ? agreed : new Agreement(agreed.seconds(), true);
  }

  /** Completes the 2xx, and starts the timer. */
  void confirm(SipServletResponse ok, Agreement agreed) {
    ok.setHeader(
        "Session-Expires",
        agreed.seconds() + ";refresher=" + (agreed.serverRefreshes() ? "uas" : "uac"));
    ok.setHeader("Supported", "timer, tdialog, norefersub");
    if (supportsTimer(ok.getRequest())) {
      ok.setHeader("Require", "timer");
    }
    start(agreed);
  }

  /** Section 7.1. The refresher is left to the client, as TS 24.379 6.3.2.2.3 has it. */
  void propose(SipServletRequest request) {
    request.setHeader("Supported", "timer");
    request.setHeader("Session-Expires", Long.toString(seconds));
    if (minSeconds > MIN_SECONDS) {
      request.setHeader("Min-SE", Long.toString(minSeconds));
    }
  }

  /** Section 7.2: starts the timer as the client's 2xx says. */
  void accepted(SipServletResponse ok) {
    Optional<String> header = sessionExpires(ok).filter(value -> INTERVAL.matcher(value).matches());
    start(
        new Agreement(
            Math.max(
                MIN_SECONDS,
                Math.min(seconds, header.map(SessionTimer::secondsIn).orElse(seconds))),
            header.filter(value -> refresherIs("uas", value)).isEmpty()));
  }

  /** Takes up the Min-SE of a 422. False when asking again would change nothing. */
  boolean raise(SipServletResponse tooSmall) {
    long wanted =
        Headers.first(tooSmall, "Min-SE")
            .filter(value -> INTERVAL.matcher(value).matches())
            .map(SessionTimer::secondsIn)
            .orElse(0L);
    if (wanted <= seconds || minSeconds > MIN_SECONDS) {
      return false;
    }
    minSeconds = wanted;
    seconds = wanted;
    return true;
  }

  void stop() {
    refreshing.cancel();
    expiry.cancel();
  }

  /** Section 10. */
  private void start(Agreement agreed) {
    stop();
    seconds = agreed.seconds();
    if (agreed.serverRefreshes()) {
      refreshing = timers.after(Duration.ofSeconds(seconds / 2), refresh);
    }
    expiry = timers.after(Duration.ofSeconds(seconds - Math.min(32, seconds / 3)), expire);
  }

  private static Optional<String> sessionExpires(SipServletMessage message) {
    return Headers.first(message, "Session-Expires", "x");
  }

  private static boolean supportsTimer(SipServletRequest request) {
    return Headers.tokens(request, "Supported", "Require").contains("timer");
  }

  private static boolean refresherIs(String side, String header) {
    Matcher refresher = REFRESHER.matcher(header);
    return refresher.find() && refresher.group(1).equalsIgnoreCase(side);
  }

  private static long secondsIn(String header) {
    Matcher interval = INTERVAL.matcher(header);
    if (!interval.matches()) {
      throw new MalformedException("Session-Expires or Min-SE is not a number of seconds");
    }
    return Math.min(Long.parseLong(interval.group(1)), Integer.MAX_VALUE);
  }
}
