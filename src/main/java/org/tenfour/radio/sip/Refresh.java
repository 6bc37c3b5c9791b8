package org.tenfour.radio.sip;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Scheduler;

/**
 * When a call is next refreshed with a re-INVITE. Some gateways answer OPTIONS for a call that they
 * have forgotten, and some end one that is not refreshed (RFC 4028).
 */
final class Refresh {
  private static final Duration USUAL = Duration.ofMinutes(5);
  private static final long MIN_SECONDS = 90;
  private static final String HEADER = "Session-Expires";
  private static final Pattern INTERVAL = Pattern.compile("(\\d{1,9})\\s*(?:;.*)?");

  private final Scheduler clock;

  /** The session interval that the gateway has left to us; 0 if none. */
  private long seconds;

  private long due;

  Refresh(Scheduler clock) {
    this.clock = clock;
    restart();
  }

  /** Not positive once it is due. */
  Duration left() {
    return Duration.ofNanos(due - clock.nanos());
  }

  /** Section 9: completes the 200 to a gateway's INVITE or UPDATE. */
  void confirm(SipServletRequest request, SipServletResponse ok) {
    long asked = intervalIn(request);
    boolean supported = Headers.tokens(request, "Supported", "Require").contains("timer");
    boolean ours = !supported || Headers.tokens(request, HEADER, "x").contains("refresher=uas");
    if (asked > 0) {
      ok.setHeader(HEADER, asked + ";refresher=" + (ours ? "uas" : "uac"));
      if (supported) {
        ok.setHeader("Require", "timer");
      }
    }
    seconds = ours ? asked : 0;
    restart();
  }

  /** Section 7.4: completes our re-INVITE. */
  void propose(SipServletRequest reinvite) {
    if (seconds > 0) {
      reinvite.setHeader("Supported", "timer");
      reinvite.setHeader(HEADER, seconds + ";refresher=uac");
    }
    restart();
  }

  private void restart() {
    due =
        clock.nanos()
            + (seconds == 0
                    ? USUAL
                    : Collections.min(
                        List.of(USUAL, Duration.ofSeconds(Math.max(MIN_SECONDS, seconds) / 2))))
                .toNanos();
  }

  private static long intervalIn(SipServletRequest request) {
    Matcher interval = INTERVAL.matcher(Headers.first(request, HEADER, "x").orElse(""));
    return interval.matches() ? Long.parseLong(interval.group(1)) : 0;
  }
}
