package org.tenfour.sip.support;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.concurrent.CompletionException;
import javax.servlet.sip.Rel100Exception;
import javax.servlet.sip.SipApplicationSession;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.registration.SecurityAgreement;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.wire.MalformedException;

/** Writes outcomes as SIP responses. Call it while holding the request's session. */
@Singleton
public final class Responses {
  private static final Logger LOG = LoggerFactory.getLogger(Responses.class);
  private static final int MAX_WARNING_LENGTH = 300;

  private final SecurityAgreement security;
  private final MeterRegistry meters;
  private final String agent;

  @Inject
  public Responses(SecurityAgreement security, MeterRegistry meters, Settings settings) {
    this.security = security;
    this.meters = meters;
    agent = settings.get(Keys.DOMAIN);
  }

  /** Runs a procedure, and answers the request if the procedure ends by throwing. */
  public void guard(SipServletRequest request, Runnable procedure) {
    try {
      procedure.run();
    } catch (RuntimeException e) {
      fail(request, e);
    }
  }

  /** Answers with whatever the failure stands for. A failed initial request ends its session. */
  public void fail(SipServletRequest request, Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      fail(request, failure.getCause());
      return;
    }
    if (failure instanceof ChallengeException challenge) {
      challenge(request, challenge);
    } else if (failure instanceof RefusedException refused) {
      refuse(request, refused.refusal());
    } else if (failure instanceof MalformedException) {
      refuse(request, new Refusal(400, String.valueOf(failure.getMessage())));
    } else {
      LOG.error("Failed to serve a {}", request.getMethod(), failure);
      refuse(request, new Refusal(500, "internal error; see the server's log"));
    }
    if (request.isInitial()) {
      end(request.getApplicationSession());
    }
  }

  public void refuse(SipServletRequest request, Refusal refusal) {
    meters.counter("tenfour.sip.refused", "status", Integer.toString(refusal.status())).increment();
    LOG.debug(
        "Refused a {} with {} {}",
        request.getMethod(),
        refusal.status(),
        quoted(refusal.warning()));
    SipServletResponse response =
        switch (refusal.status()) {
          case 469 -> request.createResponse(469, "Bad Info Package");
          case 422 -> request.createResponse(422, "Session Interval Too Small");
          case 494 -> request.createResponse(494, "Security Agreement Required");
          default -> request.createResponse(refusal.status());
        };
    if (!refusal.warning().isEmpty()) {
      warn(response, refusal.warning());
    }
    refusal.headers().forEach(response::setHeader);
    if (!refusal.body().isEmpty()) {
      Headers.setBody(response, refusal.body());
    }
    send(response);
  }

  private void challenge(SipServletRequest request, ChallengeException challenge) {
    SipServletResponse response = request.createResponse(401);
    challenge.challenges().forEach(value -> response.addHeader("WWW-Authenticate", value));
    if (request.getMethod().equals("REGISTER")) {
      response.setHeader("Security-Server", security.securityServer());
    }
    send(response);
  }

  /** TS 24.379 4.4.1. */
  public void warn(SipServletMessage message, String text) {
    message.addHeader("Warning", warning(text));
  }

  /** The value of that header. */
  public String warning(String text) {
    return "399 " + agent + " " + quoted(text);
  }

  /** A cause may repeat a client's words, which must not end the string or the line. */
  private static String quoted(String text) {
    String brief =
        text.length() > MAX_WARNING_LENGTH ? text.substring(0, MAX_WARNING_LENGTH) : text;
    return '"' + brief.replaceAll("[^ -~]", "?").replace('"', '\'').replace('\\', '/') + '"';
  }

  /** False when the peer's connection has gone. */
  public boolean send(SipServletResponse response) {
    try {
      response.send();
      return true;
    } catch (IOException e) {
      meters.counter("tenfour.sip.undeliverable").increment();
      return false;
    }
  }

  /** RFC 3262, for a request that supports it. */
  public void sendReliably(SipServletResponse provisional) {
    try {
      provisional.sendReliably();
    } catch (Rel100Exception e) {
      LOG.debug("Could not send a reliable response", e);
      meters.counter("tenfour.sip.undeliverable").increment();
    }
  }

  /** Sends the final response to a request that forms no dialog. */
  public void finish(SipServletResponse response) {
    SipApplicationSession session = response.getApplicationSession();
    send(response);
    end(session);
  }

  static void end(@Nullable SipApplicationSession session) {
    if (session != null && session.isValid()) {
      session.invalidate();
    }
  }
}
