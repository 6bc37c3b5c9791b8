package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;
import org.tenfour.call.CallHome;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Caller;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitee;
import org.tenfour.call.Notice;
import org.tenfour.call.ParticipantHome;
import org.tenfour.call.Partners;
import org.tenfour.call.Party;
import org.tenfour.call.PrivateHome;
import org.tenfour.call.Redirection;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Partner;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.remote.PartnerMessenger;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.PartnerRequests;
import org.tenfour.sip.support.PartnerStates;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Partners, spoken to in SIP. */
@Singleton
public final class SipPartners implements Partners, PartnerMessenger {
  private final Legs legs;
  private final Directory directory;
  private final PartnerRequests requests;
  private final PartnerStates states;
  private final MediaConnectionFactory media;

  @Inject
  SipPartners(
      Legs legs,
      Directory directory,
      PartnerRequests requests,
      PartnerStates states,
      MediaConnectionFactory media) {
    this.legs = legs;
    this.directory = directory;
    this.requests = requests;
    this.states = states;
    this.media = media;
  }

  @Override
  public CallHome groupsAt(Partner partner) {
    return new Groups(partner);
  }

  @Override
  public ParticipantHome usersAt(Partner partner) {
    return new Users(partner);
  }

  @Override
  public PrivateHome privateCallsAt(Partner partner) {
    return (request, caller) -> {
      if (states.isDown(partner.domain()) && request.indications().asked() == Urgency.NORMAL) {
        throw down(partner).exception();
      }
      try {
        return new OutboundPrivateCall(
                legs, partner, identityOf(caller.party()), request, caller, media.openBridge())
            .start();
      } catch (MediaUnavailableException e) {
        throw Refusal.congested(e.getMessage()).exception();
      }
    };
  }

  @Override
  public Invitee calledAt(Partner partner, McpttId user) {
    if (states.isDown(partner.domain())) {
      throw down(partner).exception();
    }
    return new PartnerUserLeg(legs, partner, new Party(user, Party.ANY_CLIENT));
  }

  @Override
  public CompletionStage<Refusal> authorise(
      Partner partner, GroupId constituent, GroupId temporary, McpttId user) {
    if (states.isDown(partner.domain())) {
      return CompletableFuture.completedFuture(down(partner));
    }
    Notice question =
        between(temporary, constituent, Notice.EMPTY).with(McpttParam.CALLING_USER_ID, user);
    return options(partner, question, Map.of())
        .thenApply(
            reply -> {
              Refusal answer = Refusals.ofPartner(reply);
              if (reply.status() != 200
                  || !Warning.in(answer.warning())
                      .equals(Optional.of(Warning.AUTHORISED_FOR_TEMPORARY_GROUP))) {
                return reply.status() < 400 ? Warning.NOT_A_MEMBER.refusal() : answer;
              }
              SessionType type =
                  McpttInfo.in(answer.body())
                      .flatMap(info -> info.get(McpttParam.SESSION_TYPE))
                      .flatMap(SessionType::named)
                      .filter(named -> !named.isPrivate())
                      .orElse(SessionType.PREARRANGED);
              String target =
                  reply
                      .header("P-Asserted-Identity")
                      .map(Headers::uriIn)
                      .filter(uri -> isAt(partner, uri))
                      .orElse(partner.controllingPsi());
              return new Redirection(constituent, type, target).toRefusal();
            });
  }

  @Override
  public CompletionStage<Boolean> regroup(
      Partner partner, GroupId constituent, GroupId temporary, Duration lease) {
    return options(
            partner,
            between(temporary, constituent, Notice.EMPTY),
            Map.of("Expires", Long.toString(lease.toSeconds())))
        .thenApply(reply -> reply.status() == 200);
  }

  @Override
  public CompletionStage<Boolean> relay(Partner partner, GroupId from, GroupId to, Notice change) {
    return message(partner, legs.controlling, partner.controllingPsi(), between(from, to, change))
        .thenApply(SipPartners::isSettled);
  }

  @Override
  public CompletionStage<Void> toGroup(Partner partner, Notice notice) {
    return message(partner, legs.originating, partner.controllingPsi(), notice)
        .thenAccept(SipPartners::requireSuccess);
  }

  @Override
  public CompletionStage<Void> toUser(Partner partner, Notice notice) {
    return message(partner, legs.controlling, partner.terminatingPsi(), notice)
        .thenAccept(SipPartners::requireSuccess);
  }

  private static void requireSuccess(PartnerRequests.Reply reply) {
    if (reply.status() >= 300) {
      throw (reply.status() < 400
              ? new Refusal(480, "the partner system has redirected the request")
              : Refusals.ofPartner(reply))
          .exception();
    }
  }

  private static boolean isSettled(PartnerRequests.Reply reply) {
    return reply.status() != 408 && reply.status() != 500 && reply.status() != 503;
  }

  private static Notice between(GroupId from, GroupId to, Notice notice) {
    return notice.with(McpttParam.REQUEST_URI, to.uri()).with(McpttParam.CALLING_GROUP_ID, from);
  }

  private CompletionStage<PartnerRequests.Reply> options(
      Partner partner, Notice notice, Map<String, String> headers) {
    return requests.send(
        partner,
        "OPTIONS",
        legs.controlling.identity(),
        partner.controllingPsi(),
        request -> {
          headers.forEach(request::setHeader);
          Headers.requireMcptt(request);
          Headers.setBody(request, notice.body());
        });
  }

  private CompletionStage<PartnerRequests.Reply> message(
      Partner partner, Face face, String target, Notice notice) {
    return requests.send(
        partner,
        "MESSAGE",
        face.identity(),
        target,
        request -> {
          Headers.requireMcptt(request);
          Headers.setBody(request, notice.body());
        });
  }

  private static boolean isAt(Partner partner, String uri) {
    return uri.matches(
        "(?i)sips?:[\\w.+-]+@" + Pattern.quote(partner.domain()) + "(:\\d{1,5})?(;[\\w.:=;%+-]+)?");
  }

  /** The IWF asserts its own identity for a radio (TS 29.379 6.6.2.1.2). */
  private String identityOf(Party party) {
    DirectoryView view = directory.view();
    boolean radio =
        view.linksOf(party.user()).stream()
            .anyMatch(link -> link.clientOf(party.user()).equals(party.client()));
    return view.user(party.user())
        .filter(user -> !radio)
        .map(user -> user.publicId().uri())
        .orElse(legs.originating.identity());
  }

  private static Refusal down(Partner partner) {
    return new Refusal(480, "the partner system " + partner.domain() + " does not answer");
  }

  private final class Groups implements CallHome {
    private final Partner partner;

    Groups(Partner partner) {
      this.partner = partner;
    }

    @Override
    public Seat request(CallRequest request, Caller caller) {
      request.checkForm(caller.party());
      // The latest probe may be out of date, which is a chance that an emergency takes.
      if (states.isDown(partner.domain())
          && (caller.party().focus() || request.indications().asked() == Urgency.NORMAL)) {
        throw down(partner).exception();
      }
      String target = target(request);
      String from =
          caller.party().focus() ? legs.controlling.identity() : identityOf(caller.party());
      try {
        return new OutboundCall(legs, partner, target, from, request, caller, media.openBridge())
            .start();
      } catch (MediaUnavailableException e) {
        throw Refusal.congested(e.getMessage()).exception();
      }
    }

    private String target(CallRequest request) {
      SessionId session = request.session();
      if (session != null) {
        return legs.sessions
            .of(session)
            .orElseThrow(Warning.NO_SUCH_CALL.refusal()::exception)
            .uri();
      }
      return Optional.ofNullable(request.passage().target())
          .filter(uri -> isAt(partner, uri))
          .orElse(partner.controllingPsi());
    }

    /** TS 29.379 12.1.1. The receipt comes as a MESSAGE of the partner's. */
    @Override
    public CompletionStage<Runnable> notification(
        Party sender, GroupId group, Indications indications) {
      Notice notice =
          indications
              .notice()
              .with(McpttParam.REQUEST_URI, group.uri())
              .with(McpttParam.CALLING_USER_ID, sender.user())
              .with(
                  McpttParam.CLIENT_ID,
                  indications.info().get(McpttParam.CLIENT_ID).orElse(sender.client()));
      return toGroup(partner, notice).thenApply(done -> () -> {});
    }
  }

  /** Each request names one client, since the partner cannot know which are in the call. */
  private final class Users implements ParticipantHome {
    private final Partner partner;

    Users(Partner partner) {
      this.partner = partner;
    }

    @Override
    public List<Invitee> reach(McpttId user, Set<ClientId> affiliated, GroupId group) {
      if (states.isDown(partner.domain())) {
        throw down(partner).exception();
      }
      return affiliated.stream()
          .<Invitee>map(client -> new PartnerUserLeg(legs, partner, new Party(user, client)))
          .toList();
    }

    @Override
    public CompletionStage<Boolean> tell(McpttId user, Set<ClientId> clients, Notice notice) {
      CompletionStage<Boolean> all = CompletableFuture.completedFuture(true);
      for (ClientId client : clients) {
        Notice addressed = notice.with(McpttParam.REQUEST_URI, user.uri());
        if (notice.info().get(McpttParam.CLIENT_ID).isEmpty() && !client.equals(Party.ANY_CLIENT)) {
          addressed = addressed.with(McpttParam.CLIENT_ID, client);
        }
        all =
            all.thenCombine(
                message(partner, legs.controlling, partner.terminatingPsi(), addressed),
                (others, reply) -> others && isSettled(reply) && reply.status() != 480);
      }
      return all;
    }
  }
}
