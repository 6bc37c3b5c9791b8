package org.tenfour.sip.event;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.container.spi.SessionWork;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Dialogs;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.Sender;
import org.tenfour.sip.support.Senders;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The participating function's PUBLISH and SUBSCRIBE. */
@javax.servlet.sip.annotation.SipServlet(name = EventServlet.NAME)
public final class EventServlet extends SipServlet {
  public static final String NAME = "events";

  private final List<EventPackage> packages;
  private final Subscriptions subscriptions;
  private final Senders senders;
  private final ServiceIdentities identities;
  private final Responses responses;
  private final Dialogs dialogs;
  private final SessionWork work;

  @Inject
  EventServlet(
      SettingsEvents settings,
      PresenceEvents presence,
      ConferenceEvents conference,
      Subscriptions subscriptions,
      Senders senders,
      ServiceIdentities identities,
      Responses responses,
      Dialogs dialogs,
      SessionWork work) {
    packages = List.of(settings, presence, conference);
    this.subscriptions = subscriptions;
    this.senders = senders;
    this.identities = identities;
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
            (request.isInitial() ? subscribe(request) : subscriptionOf(request))
                .onSubscribe(request));
  }

  @Override
  protected void doResponse(SipServletResponse response) {
    if (response.getStatus() >= 200) {
      Dialog.ownerOf(response, Subscription.class)
          .ifPresent(subscription -> subscription.onResponse(response));
    }
  }

  private void publish(SipServletRequest request) {
    EventPackage kind = packageOf(request);
    Sender sender = senderOf(request, kind);
    Body body = Headers.body(request);
    McpttInfo info = Headers.info(body);
    ClientId client =
        info.get(McpttParam.CLIENT_ID)
            .or(() -> Optional.ofNullable(sender.binding()).map(Binding::client))
            .orElse(null);
    Publish publish =
        new Publish(
            client, Headers.first(request, "SIP-If-Match").orElse(null), Headers.expires(request));
    Executor session = work.executorFor(request.getApplicationSession());
    kind.publish(sender, publish, info, body)
        .whenCompleteAsync(
            (published, failure) -> {
              if (failure == null) {
                responses.finish(accepted(request, published));
              } else {
                responses.fail(request, failure);
              }
            },
            session);
  }

  static SipServletResponse accepted(SipServletRequest request, Published published) {
    SipServletResponse ok = request.createResponse(200);
    ok.setHeader("SIP-ETag", published.tag());
    ok.setHeader("Expires", Long.toString(published.expires()));
    return ok;
  }

  private Subscription subscribe(SipServletRequest request) {
    EventPackage kind = packageOf(request);
    Sender sender = senderOf(request, kind);
    Body body = Headers.body(request);
    Watch watch =
        kind.subscribe(
            new Subscribe(
                sender.user().id(),
                Optional.ofNullable(sender.binding()).map(Binding::client).orElse(null),
                sender.flow(),
                request.getRequestURI(),
                Headers.expires(request),
                Headers.info(body),
                body));
    return new Subscription(
        dialogs.accept(request, sender),
        watch,
        sender.user().id(),
        request.getHeader("Event"),
        subscriptions,
        responses);
  }

  static Subscription subscriptionOf(SipServletRequest request) {
    return Dialog.ownerOf(request, Subscription.class)
        .orElseThrow(new Refusal(481, "no such subscription")::exception);
  }

  /** RFC 3903 has a client address its own identity; TS 24.379 has it address the server. */
  private Sender senderOf(SipServletRequest request, EventPackage kind) {
    Sender sender = senders.of(request);
    if (!kind.owns(request.getRequestURI())
        && senders.userAt(request.getRequestURI()).filter(sender.user()::equals).isEmpty()) {
      identities.requireParticipating(request.getRequestURI());
    }
    return sender;
  }

  private EventPackage packageOf(SipServletRequest request) {
    String event = Headers.event(request);
    return packages.stream()
        .filter(kind -> kind.name().equals(event))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(489, "the event package is not supported")
                    .with(
                        "Allow-Events",
                        packages.stream().map(EventPackage::name).collect(Collectors.joining(", ")))
                    .exception());
  }
}
