package org.tenfour.sip.call;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.CallHome;
import org.tenfour.call.Calls;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Group;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.participating.Homes;
import org.tenfour.participating.Terminating;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Peer;
import org.tenfour.sip.support.Peers;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * A partner's INVITE, for the controlling, non-controlling or terminating role (TS 29.379 6.6.1.1).
 */
@javax.servlet.sip.annotation.SipServlet(name = PartnerCallServlet.NAME)
public final class PartnerCallServlet extends LegServlet {
  public static final String NAME = "partner-calls";

  private final PartnerPrivateCalls privateCalls;
  private final Peers peers;
  private final Directory directory;
  private final Calls calls;
  private final CallHome local;
  private final Terminating terminating;
  private final Homes homes;
  private final Affiliations affiliations;
  private final MediaConnectionFactory media;

  @Inject
  PartnerCallServlet(
      Legs legs,
      PartnerPrivateCalls privateCalls,
      Peers peers,
      Directory directory,
      Calls calls,
      CallHome local,
      Terminating terminating,
      Homes homes,
      Affiliations affiliations,
      MediaConnectionFactory media) {
    super(legs);
    this.privateCalls = privateCalls;
    this.peers = peers;
    this.directory = directory;
    this.calls = calls;
    this.local = local;
    this.terminating = terminating;
    this.homes = homes;
    this.affiliations = affiliations;
    this.media = media;
  }

  @Override
  void onInvite(SipServletRequest invite) {
    legs.responses.send(invite.createResponse(100));
    Body body = Headers.body(invite);
    McpttInfo info = Headers.info(body);
    // TS 29.379 10.1.4.1 and 6.6.4.1.4 do not have a focus state the type of its session.
    if (CallRequests.isFocus(invite) && info.get(McpttParam.SESSION_TYPE).isEmpty()) {
      info = info.with(McpttParam.SESSION_TYPE, SessionType.PREARRANGED.text());
    }
    Optional<SessionType> privately = PrivateRequests.typeIn(info);
    if (privately.isPresent()) {
      privateCalls.onInvite(invite, privately.get(), info, body);
    } else if (legs.identities.isTerminating(invite.getRequestURI())) {
      terminate(invite, body, info);
    } else {
      control(invite, body, info);
    }
  }

  private void control(SipServletRequest invite, Body body, McpttInfo info) {
    Optional<CallRequests.Rejoined> rejoined =
        CallRequests.rejoined(invite, id -> calls.of(id).map(CallRequests.Rejoined::of));
    GroupId group = CallRequests.groupOf(info, rejoined);
    Party party = partyOf(invite, info, group);
    Peer peer = peers.of(invite, party.user().uri());
    CallerLeg leg = legs.accept(invite, body, peer, legs.controlling, party);
    try {
      Indications indications = legs.requests.indications(invite, leg, info, body);
      leg.take(
          local.request(
              CallRequests.read(invite, info, rejoined, leg.terms(), indications, body), leg));
    } catch (RuntimeException e) {
      leg.leave();
      throw e;
    }
  }

  /** A focus speaks for the group that it names, and a participating function for a user. */
  private Party partyOf(SipServletRequest invite, McpttInfo info, GroupId group) {
    Optional<GroupId> other =
        info.get(McpttParam.CALLING_GROUP_ID)
            .or(() -> info.get(McpttParam.ASSOCIATED_GROUP_ID))
            .or(() -> onlyConstituent(invite, group));
    if (CallRequests.isFocus(invite) && other.isPresent()) {
      return Party.focusOf(other.get());
    }
    McpttId user = info.require(McpttParam.CALLING_USER_ID);
    Set<ClientId> affiliated = affiliations.clientsOf(user, group);
    return new Party(
        user,
        info.get(McpttParam.CLIENT_ID)
            .orElse(affiliated.size() == 1 ? affiliated.iterator().next() : Party.ANY_CLIENT));
  }

  /** The INVITE of TS 29.379 6.6.4.1.4 does not say which of a partner's groups it comes from. */
  private Optional<GroupId> onlyConstituent(SipServletRequest invite, GroupId temporary) {
    List<GroupId> own =
        constituentsOf(temporary).stream().filter(id -> peers.speaksFor(invite, id.uri())).toList();
    return own.size() == 1 ? Optional.of(own.get(0)) : Optional.empty();
  }

  private List<GroupId> constituentsOf(GroupId group) {
    return directory.view().group(group).map(Group::constituents).orElse(List.of());
  }

  private void terminate(SipServletRequest invite, Body body, McpttInfo info) {
    GroupId named = info.require(McpttParam.CALLING_GROUP_ID);
    GroupId group = info.get(McpttParam.ASSOCIATED_GROUP_ID).orElse(named);
    Peer peer = peers.of(invite, group.uri());
    // The user is shown the named group. One of ours must really be patched with the partner's.
    boolean ours =
        named.uri().endsWith("@" + legs.identities.domain())
            || directory.view().group(named).isPresent();
    if (ours && !constituentsOf(named).contains(group)) {
      peers.of(invite, named.uri());
    }
    if (!CallRequests.isFocus(invite)) {
      throw Warning.NO_FOCUS.refusal().exception();
    }
    McpttId user = new McpttId(info.require(McpttParam.REQUEST_URI));
    SessionType type = CallRequests.sessionType(info);
    CallerLeg leg =
        legs.accept(invite, body, peer, legs.terminating, new Party(user, Party.ANY_CLIENT));
    MediaTerms offer =
        Optional.ofNullable(leg.terms()).orElseThrow(Refusal.noSpeechCodec()::exception);
    Indications indications = legs.requests.indications(invite, leg, info, body);
    Optional<McpttId> caller = info.get(McpttParam.CALLING_USER_ID);
    boolean regrouped = Refusals.warningsIn(invite).contains(Warning.GROUP_IS_REGROUPED);
    GroupId through =
        group.equals(named)
            ? terminating.constituentOf(user, named, regrouped).orElse(named)
            : group;
    List<Invitee> invitees =
        terminating.reachForPartner(user, info.get(McpttParam.CLIENT_ID), through);
    MediaBridge bridge;
    try {
      bridge = media.openBridge();
    } catch (MediaUnavailableException e) {
      invitees.forEach(Invitee::release);
      throw Refusal.congested(e.getMessage()).exception();
    }
    Notice notice = indications.notice();
    Invitation invitation =
        new Invitation(
            legs.sessions.learn(group, type, invite),
            type,
            named,
            caller.orElse(user),
            offer.anonymous() || caller.isEmpty(),
            bridge.near(),
            offer.floor().withoutRequest(),
            indications.urgency(indications.resourcePriority()),
            new Notice(
                notice.info().without(McpttParam.CALLING_USER_ID).without(McpttParam.CLIENT_ID),
                notice.attachments()),
            Headers.tokens(invite, "Answer-Mode", "Priv-Answer-Mode").contains("manual"));
    leg.speakFor(group);
    new InboundCall(leg, bridge, invitation, invitees, homes::screened).start(offer);
  }
}
