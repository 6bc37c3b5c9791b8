package org.tenfour.sip.call;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.call.Invitee;
import org.tenfour.call.Party;
import org.tenfour.container.spi.Stopping;
import org.tenfour.directory.DirectoryChanged.PartnerChanged;
import org.tenfour.directory.DirectoryChanged.UserChanged;
import org.tenfour.directory.Partner;
import org.tenfour.directory.User;
import org.tenfour.participating.Handsets;
import org.tenfour.preestablished.PreEstablishedSessions;
import org.tenfour.registration.Binding;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.sip.support.Dialogs;
import org.tenfour.sip.support.PartnerUp;
import org.tenfour.sip.support.Peer;
import org.tenfour.sip.support.ResourcePriorities;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.AnswerMode;

/** What the legs of all calls share. */
@Singleton
public final class Legs implements Handsets {
  final Dialogs dialogs;
  final Responses responses;
  final ServiceIdentities identities;
  final CallRequests requests;
  final PrivateRequests privately;
  final ResourcePriorities priorities;
  final RemoteSessions sessions;
  final Face toClients;
  final Face originating;
  final Face terminating;
  final Face controlling;
  final InetAddress advertised;
  final Duration sessionExpires;
  final Duration longestBurst;

  private final PreEstablishedSessions preEstablished;
  private final Optional<String> prioritySharing;
  private final Set<SipLeg> live = ConcurrentHashMap.newKeySet();

  @Inject
  Legs(
      Dialogs dialogs,
      Responses responses,
      ServiceIdentities identities,
      CallRequests requests,
      PrivateRequests privately,
      ResourcePriorities priorities,
      RemoteSessions sessions,
      PreEstablishedSessions preEstablished,
      Settings settings) {
    this.preEstablished = preEstablished;
    this.dialogs = dialogs;
    this.responses = responses;
    this.identities = identities;
    this.requests = requests;
    this.privately = privately;
    this.priorities = priorities;
    this.sessions = sessions;
    toClients = new Face(identities.participating(), true, false);
    originating = new Face(identities.participating(), false, true);
    terminating = new Face(identities.terminating(), false, true);
    controlling = new Face(identities.controlling(), true, true);
    advertised = settings.advertised();
    sessionExpires = settings.get(Keys.SESSION_EXPIRES);
    longestBurst = settings.get(Keys.FLOOR_T2);
    prioritySharing = settings.get(Keys.PRIORITY_SHARING);
  }

  @Override
  public boolean isReachable(Binding binding) {
    return dialogs.isOpen(binding.flow());
  }

  @Override
  public Invitee invitee(Party party, User user, Binding binding, AnswerMode mode) {
    Supplier<Invitee> onDemand =
        () -> new HandsetLeg(this, dialogs.open(user, binding), party, binding, mode);
    return preEstablished.invitee(party, binding, mode, onDemand);
  }

  /** TS 29.379 6.9 and TS 24.229 7.2.16. It is the participating role's to say. */
  void sharePriority(Face face, SipServletMessage message) {
    if (!face.equals(controlling)) {
      prioritySharing.ifPresent(option -> message.setHeader("Priority-Share", option));
    }
  }

  /** The leg of a partner's INVITE. */
  CallerLeg accept(SipServletRequest invite, Body body, Peer peer, Face face, Party party) {
    Optional<SessionDescription> offer = SessionDescription.in(body);
    SessionTimer.Agreement agreed = SessionTimer.negotiate(invite, sessionExpires);
    return new CallerLeg(
        this, dialogs.accept(invite, peer), face, party, false, invite, offer, agreed);
  }

  void keep(SipLeg leg) {
    live.add(leg);
    leg.ended().thenRun(() -> live.remove(leg));
  }

  /** A lost handset is shut out by a new secret, so its calls end with its registration. */
  void onUserChanged(@Observes UserChanged change) {
    User before = change.before();
    User after = change.after();
    if (before != null && (after == null || !after.logsInLike(before))) {
      live.stream()
          .filter(leg -> !leg.face.toPartner() && leg.party().user().equals(before.id()))
          .forEach(SipLeg::release);
    }
  }

  /** A refresh ends the dialogs that the partner has lost, long before their session timers do. */
  void onPartnerUp(@Observes PartnerUp up) {
    for (SipLeg leg : with(up.domain())) {
      leg.dialog.execute(
          () -> {
            if (leg.state == SipLeg.State.CONFIRMED) {
              leg.changes.refresh();
            }
          });
    }
  }

  void onPartnerChanged(@Observes PartnerChanged change) {
    Partner before = change.before();
    if (before != null && change.after() == null) {
      with(before.domain()).forEach(SipLeg::release);
    }
  }

  private List<SipLeg> with(String partnerDomain) {
    return live.stream().filter(leg -> leg.dialog.isWith(partnerDomain)).toList();
  }

  /** Tells each client that its call is over, so that none goes on talking to nobody. */
  void onStopping(@Observes Stopping stopping) {
    live.forEach(SipLeg::release);
    CompletableFuture.allOf(live.stream().map(SipLeg::drained).toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, 2, TimeUnit.SECONDS)
        .join();
  }
}
