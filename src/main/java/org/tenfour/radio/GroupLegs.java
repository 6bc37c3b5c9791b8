package org.tenfour.radio;

import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Notice;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Member;
import org.tenfour.directory.RadioLink;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.rtp.RtpView;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** A link's legs in the call of one group: its own, and those of radios that take part by name. */
@SuppressWarnings("FutureReturnValueIgnored") // a leg that fails reports it by leaving
final class GroupLegs implements RadioLeg.Owner {
  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
  private static final Duration LAST_RETRY = Duration.ofSeconds(30);

  /** Long enough for a handset that answers by itself to be woken. */
  private static final Duration HANDSETS_FIRST = Duration.ofSeconds(3);

  /** Hears the call once, however many legs there are. */
  interface Ear extends LegMedia.Listener {
    void callChanged(boolean entered);
  }

  final RosterFeed roster;

  private final Post post;
  private final GroupId group;
  private final PriorityStates states;
  private final GroupNews news;
  private final Ear ear;
  private final Map<McpttId, RadioLeg> legs = new LinkedHashMap<>();
  private final Set<Integer> ownSsrcs = new HashSet<>();
  private @Nullable RadioLeg listening;
  private volatile @Nullable GroupId temporary;
  private boolean chatAtPartner;
  private boolean up;
  private @Nullable SessionId missed;
  private Timer retry = Timer.STOPPED;
  private Duration backoff = FIRST_RETRY;

  GroupLegs(Post post, RadioLink.Channel config, PriorityStates states, GroupNews news, Ear ear) {
    this.post = post;
    this.states = states;
    this.news = news;
    this.ear = ear;
    group = config.group();
    roster = new RosterFeed(post, config.talkgroup());
    chatAtPartner = config.chat();
  }

  Optional<RadioLeg> of(McpttId user) {
    return Optional.ofNullable(legs.get(user));
  }

  /** Calls in as this user. The result completes when it is in the call. */
  CompletableFuture<RadioLeg> dial(McpttId user, McpttInfo info) {
    SessionType type = type();
    Urgency claimed = states.resourcePriority(info);
    return attempt(user, type, null, info)
        .exceptionallyCompose(
            failure -> {
              Refusal refusal = Refusal.of(failure);
              if (refusal.is(Warning.GROUP_IS_CHAT) || refusal.is(Warning.GROUP_IS_PREARRANGED)) {
                chatAtPartner = type != SessionType.CHAT;
              } else if (refusal.status() == 403
                  && claimed != Urgency.NORMAL
                  && !indications(user, info).isAboutPriority()) {
                // The end of the group's emergency was missed, so its Resource-Priority is refused.
                news.urgencyIs(Urgency.NORMAL, Optional.empty());
              } else {
                return CompletableFuture.failedFuture(failure);
              }
              return up && !legs.containsKey(user)
                  ? attempt(user, type(), null, info)
                  : CompletableFuture.failedFuture(failure);
            });
  }

  /**
   * What the participating role makes of a radio's request, with its position (TS 29.379 6.5.1).
   */
  Indications indications(McpttId user, McpttInfo info) {
    McpttInfo stated = info.with(McpttParam.CLIENT_ID, post.config().clientOf(user));
    Indications vetted =
        post.roles().vetting.of(user, stated, Body.EMPTY, states.resourcePriority(info));
    return info.get(McpttParam.CALLING_USER_ID)
        .map(
            radio ->
                new Indications(
                    vetted.info().with(McpttParam.CALLING_USER_ID, radio),
                    vetted.location(),
                    vetted.resourcePriority()))
        .orElse(vetted);
  }

  /** Nobody would hear a call while the gateway is away, so the link leaves it and comes back. */
  void linkIs(boolean nowUp) {
    up = nowUp;
    if (up) {
      backoff = FIRST_RETRY;
      review();
    } else {
      roster.want(false);
      retry.cancel();
      missed = listening == null ? missed : listening.session().orElse(null);
      List.copyOf(legs.values()).forEach(RadioLeg::leave);
    }
  }

  void inherit(GroupLegs old) {
    missed = old.missed;
  }

  /** Whether the latest invitation came from this temporary group. From any thread. */
  boolean isPatchedInto(GroupId other) {
    return other.equals(temporary);
  }

  boolean isInCall() {
    return listening != null;
  }

  /** Joins a chat group, which invites nobody, or rejoins a call that the link has missed. */
  void review() {
    if (!up || !legs.isEmpty() || (missed == null && type() != SessionType.CHAT)) {
      return;
    }
    Optional<McpttId> user =
        post.config().users().stream().filter(one -> post.isAffiliated(one, group)).findFirst();
    if (user.isPresent()) {
      SessionId session = type() == SessionType.CHAT ? null : missed;
      missed = null;
      retry.cancel();
      attempt(user.get(), type(), session, McpttInfo.EMPTY);
    }
  }

  @Override
  public void invited(RadioLeg leg, Invitation invitation) {
    temporary = invitation.group().equals(group) ? null : invitation.group();
    news.told(
        leg.user(),
        invitation.notice().with(McpttParam.CALLING_USER_ID, invitation.caller()),
        Optional.of(invitation.urgency()));
    if (!up) {
      missed = invitation.session();
      throw new Refusal(480, "the radio link is down").exception();
    }
    RadioLeg other = legs.get(leg.user());
    if (other != null && !other.isIn()) {
      throw new Refusal(486, "the radio is calling the group itself").exception();
    }
    legs.put(leg.user(), leg);
    if (other != null) {
      other.leave();
    }
  }

  /**
   * The first answer starts a call. Were it this link's, to one of its own radios, the words that
   * were kept would be played before anybody else could hear them.
   */
  @Override
  public CompletionStage<?> turnToAnswer(RadioLeg leg) {
    RadioLeg caller = legs.values().stream().filter(RadioLeg::isCalling).findFirst().orElse(null);
    if (caller == null || isRequired(leg.user())) {
      return CompletableFuture.completedFuture(null);
    }
    CompletableFuture<Void> turn = new CompletableFuture<>();
    Timer patience = post.clock().after(HANDSETS_FIRST, () -> turn.complete(null));
    caller.established.whenComplete(
        (sequel, failure) -> {
          patience.cancel();
          post.execute(() -> turn.complete(null));
        });
    return turn;
  }

  @Override
  public void entered(RadioLeg leg, Sequel sequel) {
    ownSsrcs.add(leg.media().ssrc);
    backoff = FIRST_RETRY;
    missed = null;
    if (listening == null) {
      listening = leg;
      ear.callChanged(true);
      roster.through(leg);
    }
  }

  @Override
  public void left(RadioLeg leg, Refusal why) {
    legs.remove(leg.user(), leg);
    if (leg.session().isPresent()) {
      ownSsrcs.remove(leg.media().ssrc);
    }
    if (leg == listening) {
      listening = legs.values().stream().filter(RadioLeg::isIn).findFirst().orElse(null);
      roster.through(listening);
      if (listening == null) {
        ear.callChanged(false);
      }
    }
    if (up && legs.isEmpty()) {
      retry.cancel();
      retry = post.clock().after(backoff, this::review);
      backoff = Collections.min(List.of(backoff.multipliedBy(2), LAST_RETRY));
    }
  }

  @Override
  public void told(RadioLeg leg, Notice notice, Optional<Urgency> urgency) {
    news.told(leg.user(), notice, urgency);
  }

  @Override
  public LegMedia.Listener listenerOf(RadioLeg leg) {
    return new LegMedia.Listener() {
      @Override
      public void floor(FloorMessage message) {
        if (leg == listening) {
          ear.floor(message);
        }
      }

      @Override
      public void voice(RtpView rtp, boolean octetAligned) {
        // The radios have heard one of their own over the air.
        if (leg == listening && !ownSsrcs.contains(rtp.ssrc())) {
          ear.voice(rtp, octetAligned);
        }
      }
    };
  }

  private boolean isRequired(McpttId user) {
    return post.roles()
        .directory
        .view()
        .group(group)
        .flatMap(local -> local.member(user))
        .filter(Member::required)
        .isPresent();
  }

  private SessionType type() {
    DirectoryView view = post.roles().directory.view();
    return view.group(group)
        .filter(local -> view.homeOf(group).isEmpty())
        .map(SessionType::of)
        .orElse(chatAtPartner ? SessionType.CHAT : SessionType.PREARRANGED);
  }

  private CompletableFuture<RadioLeg> attempt(
      McpttId user, SessionType type, @Nullable SessionId session, McpttInfo info) {
    RadioLeg leg = new RadioLeg(post, user, this);
    legs.put(user, leg);
    leg.dial(type, group, session, indications(user, info));
    return leg.established.thenApply(
        sequel -> {
          news.urgencyIs(
              sequel.urgency(),
              Optional.of(user)
                  .filter(
                      own ->
                          info.is(McpttParam.EMERGENCY_IND)
                              || info.is(McpttParam.IMMINENT_PERIL_IND)));
          return leg;
        });
  }
}
