package org.tenfour.sip.event;

import jakarta.inject.Inject;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.publication.Publish;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Dialogs;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Peer;
import org.tenfour.sip.support.Peers;
import org.tenfour.sip.support.Responses;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Partners' PUBLISH and SUBSCRIBE requests, and what they send in our subscriptions. */
@javax.servlet.sip.annotation.SipServlet(name = PartnerEventServlet.NAME)
public final class PartnerEventServlet extends SipServlet {
  public static final String NAME = "partner-events";

  private final MemberEvents members;
  private final GroupDataEvents groups;
  private final ConferenceEvents conference;
  private final Subscriptions subscriptions;
  private final Peers peers;
  private final Responses responses;
  private final Dialogs dialogs;
  private final SessionWork work;

  @Inject
  PartnerEventServlet(
      MemberEvents members,
      GroupDataEvents groups,
      ConferenceEvents conference,
      Subscriptions subscriptions,
      Peers peers,
      Responses responses,
      Dialogs dialogs,
      SessionWork work) {
    this.members = members;
    this.groups = groups;
    this.conference = conference;
    this.subscriptions = subscriptions;
    this.peers = peers;
    this.responses = responses;
    this.dialogs = dialogs;
    this.work = work;
  }

  @Override
  protected void doPublish(SipServletRequest request) {
    responses.guard(request, () -> publish(request));
  }

  @Override
  protected void doSubscribe(SipServletRequest request) {
    responses.guard(
        request,
        () ->
            (request.isInitial() ? subscribe(request) : EventServlet.subscriptionOf(request))
                .onSubscribe(request));
  }

  @Override
  protected void doNotify(SipServletRequest request) {
    responses.guard(
        request,
        () ->
            Dialog.ownerOf(request, PartnerSubscription.class)
                .orElseThrow(new Refusal(481, "no such subscription")::exception)
                .onNotify(request));
  }

  @Override
  protected void doResponse(SipServletResponse response) {
    if (response.getStatus() >= 200) {
      Dialog.ownerOf(response, Subscription.class).ifPresent(one -> one.onResponse(response));
      Dialog.ownerOf(response, PartnerSubscription.class)
          .ifPresent(one -> one.onResponse(response));
    }
  }

  private void publish(SipServletRequest request) {
    if (!Headers.event(request).equals("presence")) {
      throw unsupported("presence").exception();
    }
    Body body = Headers.body(request);
    Publish publish =
        new Publish(
            null, Headers.first(request, "SIP-If-Match").orElse(null), Headers.expires(request));
    if (body.isEmpty() && publish.ifMatch() != null) {
      throw MemberEvents.NO_TAGS.exception();
    }
    McpttInfo info = Headers.info(body);
    McpttId user = info.require(McpttParam.CALLING_USER_ID);
    peers.of(request, user.uri());
    members
        .publish(user, publish, info, body)
        .whenCompleteAsync(
            (published, failure) -> {
              if (failure == null) {
                responses.finish(EventServlet.accepted(request, published));
              } else {
                responses.fail(request, failure);
              }
            },
            work.executorFor(request.getApplicationSession()));
  }

  private Subscription subscribe(SipServletRequest request) {
    boolean presence = Headers.event(request).equals("presence");
    if (!presence && !Headers.event(request).equals(conference.name())) {
      throw unsupported("presence, conference").exception();
    }
    Body body = Headers.body(request);
    McpttInfo info = Headers.info(body);
    // The controlling function of a temporary group gives that group's ID (TS 29.379 10.3.3.3).
    McpttId subscriber =
        info.get(McpttParam.CALLING_GROUP_ID)
            .filter(group -> !presence && info.get(McpttParam.CALLING_USER_ID).isEmpty())
            .map(group -> new McpttId(group.uri()))
            .orElseGet(() -> info.require(McpttParam.CALLING_USER_ID));
    Peer peer = peers.of(request, subscriber.uri());
    Subscribe asked =
        new Subscribe(
            subscriber,
            null,
            peer.flow(),
            request.getRequestURI(),
            Headers.expires(request),
            info,
            body);
    Watch watch =
        presence
            ? members
                .subscribe(asked)
                .or(() -> groups.subscribe(asked))
                .orElseThrow(new Refusal(403, "the user may not watch such a group")::exception)
            : conference.subscribe(asked);
    return new Subscription(
        dialogs.accept(request, peer),
        watch,
        subscriber,
        request.getHeader("Event"),
        subscriptions,
        responses);
  }

  private static Refusal unsupported(String allowed) {
    return new Refusal(489, "the event package is not supported").with("Allow-Events", allowed);
  }
}
