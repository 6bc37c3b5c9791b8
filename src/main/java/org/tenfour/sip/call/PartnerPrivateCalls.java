package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.call.Commencement;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.PrivateHome;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.PrivateServices;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.participating.PrivateHomes;
import org.tenfour.participating.PrivateTerminating;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Peer;
import org.tenfour.sip.support.Peers;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** A partner's INVITE for a private call, to our controlling or terminating participating role. */
@Singleton
final class PartnerPrivateCalls {
  private final Legs legs;
  private final Peers peers;

  private final PrivateHome local;
  private final PrivateServices services;
  private final PrivateTerminating terminating;
  private final PrivateHomes homes;
  private final MediaConnectionFactory media;

  @Inject
  PartnerPrivateCalls(
      Legs legs,
      Peers peers,
      PrivateHome local,
      PrivateServices services,
      PrivateTerminating terminating,
      PrivateHomes homes,
      MediaConnectionFactory media) {
    this.legs = legs;
    this.peers = peers;

    this.local = local;
    this.services = services;
    this.terminating = terminating;
    this.homes = homes;
    this.media = media;
  }

  void onInvite(SipServletRequest invite, SessionType type, McpttInfo info, Body body) {
    McpttId caller = info.require(McpttParam.CALLING_USER_ID);
    Peer peer = peers.of(invite, caller.uri());
    if (legs.identities.isTerminating(invite.getRequestURI())) {
      terminate(invite, type, info, body, peer);
      return;
    }
    Party party = new Party(caller, info.get(McpttParam.CLIENT_ID).orElse(Party.ANY_CLIENT));
    CallerLeg leg = legs.accept(invite, body, peer, legs.controlling, party);
    try {
      leg.take(
          services
              .before(local)
              .request(allowed(peer, legs.privately.read(invite, leg, type, info, body)), leg));
    } catch (RuntimeException e) {
      leg.leave();
      throw e;
    }
  }

  /** The call may be an emergency, so it is not refused: it is left to the user's own setting. */
  private static PrivateRequest allowed(Peer peer, PrivateRequest request) {
    return request.commencement() == Commencement.FORCED_AUTOMATIC
            && !peer.partner().forceAutoAnswer()
        ? request.with(Commencement.AUTOMATIC)
        : request;
  }

  /** TS 29.379 11.1.2.2 and 11.2.1.2. */
  private void terminate(
      SipServletRequest invite, SessionType type, McpttInfo info, Body body, Peer peer) {
    if (!CallRequests.isFocus(invite)) {
      throw Warning.NO_FOCUS.refusal().exception();
    }
    McpttId caller = info.require(McpttParam.CALLING_USER_ID);
    McpttId user = new McpttId(info.require(McpttParam.REQUEST_URI));
    CallerLeg leg =
        legs.accept(invite, body, peer, legs.terminating, new Party(user, Party.ANY_CLIENT));
    PrivateRequest request = allowed(peer, legs.privately.read(invite, leg, type, info, body));
    MediaTerms offer = request.checkedTerms();
    Indications indications = request.indications().within(peer.partner().domain());
    Invitee invitee = services.before(type, terminating.reachForPartner(user));
    MediaBridge bridge;
    try {
      bridge = media.openBridge();
    } catch (MediaUnavailableException e) {
      invitee.release();
      throw Refusal.congested(e.getMessage()).exception();
    }
    McpttInfo shown =
        indications
            .info()
            .only(
                List.of(
                    McpttParam.EMERGENCY_IND,
                    McpttParam.ALERT_IND,
                    McpttParam.MC_ORG,
                    McpttParam.FUNCTIONAL_ALIAS));
    Invitation invitation =
        new Invitation(
            SessionId.random(),
            type,
            null,
            caller,
            offer.anonymous(),
            bridge.near(),
            offer.floor().withoutRequest(),
            indications.urgency(indications.resourcePriority()),
            new Notice(request.particulars().and(shown), indications.notice().attachments()),
            type == SessionType.FIRST_TO_ANSWER
                ? Commencement.FORCED_MANUAL
                : request.commencement(),
            request.floorControl(),
            request.enclosures());
    leg.speakTo(caller);
    new InboundCall(leg, bridge, invitation, List.of(invitee), homes::screened).start(offer);
  }
}
