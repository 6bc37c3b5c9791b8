package org.tenfour.sip.message;

import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.call.CallHome;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.Regrouping;
import org.tenfour.call.SessionType;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.floor.Urgency;
import org.tenfour.intersd.SecurityMessages;
import org.tenfour.participating.Terminating;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.remote.CallServices;
import org.tenfour.remote.RemoteGroupCalls;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Peer;
import org.tenfour.sip.support.Peers;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** A partner's MESSAGE (TS 29.379 6.6.1.2), and its OPTIONS about a temporary group. */
@javax.servlet.sip.annotation.SipServlet(name = PartnerMessageServlet.NAME)
public final class PartnerMessageServlet extends SipServlet {
  public static final String NAME = "partner-messages";

  private final Peers peers;
  private final ServiceIdentities identities;
  private final Responses responses;
  private final SessionWork work;
  private final CallHome local;
  private final Regrouping regrouping;
  private final Terminating terminating;
  private final RemoteGroupCalls remoteCalls;
  private final CallServices services;
  private final SecurityMessages security;

  @Inject
  PartnerMessageServlet(
      Peers peers,
      ServiceIdentities identities,
      Responses responses,
      SessionWork work,
      CallHome local,
      Regrouping regrouping,
      Terminating terminating,
      RemoteGroupCalls remoteCalls,
      CallServices services,
      SecurityMessages security) {
    this.services = services;
    this.security = security;
    this.peers = peers;
    this.identities = identities;
    this.responses = responses;
    this.work = work;
    this.local = local;
    this.regrouping = regrouping;
    this.terminating = terminating;
    this.remoteCalls = remoteCalls;
  }

  @Override
  protected void doMessage(SipServletRequest request) {
    responses.guard(request, () -> answer(request, receive(request)));
  }

  @Override
  protected void doOptions(SipServletRequest request) {
    responses.guard(request, () -> ask(request));
  }

  private CompletionStage<Runnable> receive(SipServletRequest request) {
    Body body = Headers.body(request);
    McpttInfo info = Headers.info(body);
    Indications indications = Indications.believed(info, body, Urgency.NORMAL);
    if (CallService.concerns(info)) {
      return service(request, info, body).thenApply(done -> () -> {});
    }
    String target = info.require(McpttParam.REQUEST_URI);
    Optional<Part> secret = body.part(InterSdMessage.MEDIA_TYPE);
    if (secret.isPresent()) {
      Optional<McpttId> from = info.get(McpttParam.CALLING_USER_ID);
      from.ifPresentOrElse(
          user -> peers.of(request, user.uri()), () -> peers.requirePartner(request));
      return security
          .fromPartner(from, new McpttId(target), secret.get())
          .thenApply(done -> () -> {});
    }
    boolean remoteCall = RemoteGroupCalls.isRequest(info) || RemoteGroupCalls.isResponse(info);
    if (identities.isTerminating(request.getRequestURI())) {
      GroupId group = info.require(McpttParam.CALLING_GROUP_ID);
      Peer home = peers.of(request, group.uri());
      return remoteCall
          ? remoteCalls.forUser(home.partner(), new McpttId(target), group, info)
          : deliver(new McpttId(target), info, indications);
    }
    Optional<GroupId> patched =
        info.get(McpttParam.CALLING_GROUP_ID).filter(group -> !group.equals(new GroupId(target)));
    if (patched.isPresent() && !remoteCall) {
      peers.of(request, patched.get().uri());
      return regrouping
          .relayed(patched.get(), new GroupId(target), indications)
          .thenApply(done -> () -> {});
    }
    McpttId sender = info.require(McpttParam.CALLING_USER_ID);
    Peer peer = peers.of(request, sender.uri());
    requireIcsi(request);
    if (remoteCall) {
      return remoteCalls.forGroup(
          peer.partner(),
          sender,
          info,
          ResourceLists.in(body).map(ResourceLists::users).orElse(List.of()));
    }
    if (!indications.isNotification()) {
      throw Refusal.notAllowed("a MESSAGE of no known kind").exception();
    }
    return local.notification(
        new Party(sender, info.get(McpttParam.CLIENT_ID).orElse(Party.ANY_CLIENT)),
        new GroupId(target),
        indications.within(peer.partner().domain()));
  }

  private CompletionStage<Void> service(SipServletRequest request, McpttInfo info, Body body) {
    McpttId sender = info.require(McpttParam.CALLING_USER_ID);
    CallServices.requireAllowed(peers.of(request, sender.uri()).partner(), info);
    if (identities.isTerminating(request.getRequestURI())) {
      return services.forUser(sender, new McpttId(info.require(McpttParam.REQUEST_URI)), info);
    }
    requireIcsi(request);
    return services.fromPartner(
        sender, info, ResourceLists.in(body).map(ResourceLists::users).orElse(List.of()));
  }

  private static void requireIcsi(SipServletRequest request) {
    if (!Headers.asksForIcsi(request)) {
      throw new Refusal(403, "Accept-Contact lacks the g.3gpp.icsi-ref of MCPTT").exception();
    }
  }

  /**
   * TS 24.379 12.1.2.2 and 12.1.2.3. The answer waits for the client's, so that the partner can try
   * again.
   */
  private CompletionStage<Runnable> deliver(McpttId user, McpttInfo info, Indications indications) {
    if (!indications.isAboutPriority() && info.get(McpttParam.ALERT_IND).isEmpty()) {
      throw Refusal.notAllowed("a MESSAGE of no known kind").exception();
    }
    boolean receipt = info.is(McpttParam.ALERT_IND_RCVD) || info.is(McpttParam.EMERGENCY_IND_RCVD);
    Notice notice = indications.notice();
    return terminating
        .tellForPartner(
            user,
            info.get(McpttParam.CLIENT_ID),
            receipt
                ? notice
                : new Notice(notice.info().without(McpttParam.CLIENT_ID), notice.attachments()))
        .thenApply(
            answered -> {
              if (!answered) {
                throw new Refusal(480, "the user's client does not answer").exception();
              }
              return () -> {};
            });
  }

  /** With a user it is the question of TS 29.379 6.6.3.1.8.7, and without one a lease. */
  private void ask(SipServletRequest request) {
    McpttInfo info = Headers.info(Headers.body(request));
    GroupId constituent = new GroupId(info.require(McpttParam.REQUEST_URI));
    Optional<McpttId> user = info.get(McpttParam.CALLING_USER_ID);
    if (user.isEmpty()) {
      GroupId temporary = info.require(McpttParam.CALLING_GROUP_ID);
      peers.of(request, temporary.uri());
      Duration lease = Duration.ofSeconds(Headers.expires(request).orElse(0));
      answer(
          request, regrouping.regroup(constituent, temporary, lease).thenApply(done -> () -> {}));
      return;
    }
    peers.of(
        request,
        Headers.first(request, "P-Asserted-Identity")
            .map(Headers::uriIn)
            .orElse(request.getFrom().getURI().toString()));
    SessionType type = regrouping.authorise(constituent, user.get());
    SipServletResponse ok = ok(request);
    responses.warn(ok, Warning.AUTHORISED_FOR_TEMPORARY_GROUP.text());
    Headers.setBody(
        ok,
        Body.of(
            McpttInfo.EMPTY
                .with(McpttParam.SESSION_TYPE, type.text())
                .with(McpttParam.REQUEST_URI, constituent.uri())
                .toPart()));
    responses.finish(ok);
  }

  private void answer(SipServletRequest request, CompletionStage<Runnable> outcome) {
    outcome.whenCompleteAsync(
        (afterwards, failure) -> {
          if (failure == null) {
            responses.finish(ok(request));
            afterwards.run();
          } else {
            responses.fail(request, failure);
          }
        },
        work.executorFor(request.getApplicationSession()));
  }

  private SipServletResponse ok(SipServletRequest request) {
    SipServletResponse ok = request.createResponse(200);
    String identity =
        identities.isTerminating(request.getRequestURI())
            ? identities.terminating()
            : identities.controlling();
    ok.setHeader("P-Asserted-Identity", "<" + identity + ">");
    return ok;
  }
}
