package org.tenfour.sip.support;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import javax.servlet.ServletException;
import javax.servlet.sip.Rel100Exception;
import javax.servlet.sip.ServletParseException;
import javax.servlet.sip.SipApplicationSession;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.SipSession;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.sip.Flow;

/**
 * One dialog with a client or a partner, in an application session of its own, so that none waits
 * for another's lock. Use it from a servlet callback or from {@link #execute}.
 */
public final class Dialog implements Executor {
  /** 64 times T1: how long RFC 3261 waits for an ACK or a final response. */
  public static final Duration TRANSACTION_TIMEOUT = Duration.ofSeconds(32);

  private static final Logger LOG = LoggerFactory.getLogger(Dialog.class);
  private static final String OWNER = "owner";

  private final Dialogs shared;
  private final SipApplicationSession application;
  private final Executor executor;
  private final Scheduler timers;
  private final FarEnd far;
  private @Nullable SipSession session;

  Dialog(Dialogs shared, SipApplicationSession application, FarEnd far) {
    this.shared = shared;
    this.application = application;
    this.far = far;
    executor = shared.work.executorFor(application);
    timers = shared.clock.on(executor);
    application.setInvalidateWhenReady(false);
    application.setExpires(0);
  }

  /** Whatever owns the dialog of this message, until the dialog ends. */
  public static <T> Optional<T> ownerOf(SipServletMessage message, Class<T> type) {
    return Optional.ofNullable(message.getApplicationSession(false))
        .filter(SipApplicationSession::isValid)
        .map(session -> session.getAttribute(OWNER))
        .filter(type::isInstance)
        .map(type::cast);
  }

  public void ownedBy(Object owner) {
    application.setAttribute(OWNER, owner);
  }

  void use(SipSession next) {
    session = next;
    next.setInvalidateWhenReady(false);
  }

  @Override
  public void execute(Runnable task) {
    executor.execute(task);
  }

  /** Its tasks run on this dialog. */
  public Scheduler timers() {
    return timers;
  }

  public boolean isWith(String partnerDomain) {
    return far instanceof PartnerEnd end && end.domain.equals(partnerDomain);
  }

  public Flow flow() {
    return far.flow();
  }

  /** Whether the flow leads to a proxy, and so says nothing of where the client is. */
  public boolean isRelayed() {
    return far.isRelayed();
  }

  /** Whether that proxy is a trusted core. */
  public boolean isBehindCore() {
    return isRelayed() && shared.cores.covers(flow().remote());
  }

  /**
   * Demands proof that a request is the same user's or partner's. A client is then followed to its
   * flow.
   */
  public void authenticate(SipServletRequest request) {
    try {
      far.authenticate(request);
    } catch (RuntimeException e) {
      shared.flows.disregard(request);
      throw e;
    }
  }

  /** The request that starts the dialog. Its responses go to the named servlet. */
  public SipServletRequest initialRequest(
      String method, String from, String requestUri, String servlet) throws ServletException {
    URI to = shared.factory.createURI(far.addressee(requestUri));
    SipServletRequest request =
        shared.factory.createRequest(application, method, shared.factory.createURI(from), to);
    request.setRequestURI(shared.factory.createURI(requestUri));
    far.direct(request);
    use(request.getSession());
    request.getSession().setHandler(servlet);
    return request;
  }

  public SipServletRequest request(String method) {
    return Objects.requireNonNull(session).createRequest(method);
  }

  /** The container lets an application choose its Contact only when that is a GRUU. */
  public void setContact(SipServletMessage message, String gruu) {
    try {
      message.setAddressHeader("Contact", shared.factory.createAddress(gruu));
    } catch (ServletParseException e) {
      throw new IllegalArgumentException(gruu, e);
    }
  }

  /** Makes the other side's later requests come back by this flow. */
  public void recordRoute(SipServletMessage message) {
    shared.flows.recordRoute(message, flow());
  }

  /** False when the other side cannot be reached. */
  public boolean send(SipServletRequest request) {
    if (!request.getMethod().equals("CANCEL")) {
      far.follow();
    }
    if (!shared.flows.isOpen(flow())) {
      return false;
    }
    if (!request.getMethod().equals("CANCEL")) { // which copies the route of its INVITE
      shared.flows.route(request, flow());
    }
    try {
      request.send();
      return true;
    } catch (IOException | IllegalStateException e) {
      LOG.debug("Could not send a {} to {}", request.getMethod(), flow().remote(), e);
      return false;
    }
  }

  public void acknowledge(SipServletResponse success) {
    send(success.createAck());
  }

  public void acknowledgeProvisional(SipServletResponse reliable) {
    try {
      send(reliable.createPrack());
    } catch (Rel100Exception | IllegalStateException e) {
      LOG.debug("No PRACK: the response is a repeat, or comes too late", e);
    }
  }

  /** Frees the session and the stack's dialog. */
  public void end() {
    Responses.end(application);
  }
}
