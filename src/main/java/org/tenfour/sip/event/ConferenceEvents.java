package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.CallChanged;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Calls;
import org.tenfour.call.SessionId;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.directory.Partner;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.sip.call.RemoteSessions;
import org.tenfour.sip.call.RemoteSessions.RemoteSession;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The conference package (TS 29.379 10.3.2, 10.3.3, RFC 4575). */
@Singleton
public final class ConferenceEvents implements EventPackage {
  /** Bytes of user elements in one NOTIFY. A datagram is lost with any one of its fragments. */
  private static final int ROOM_IN_DATAGRAM = 4_000;

  private static final int ROOM_IN_STREAM = 48_000;

  private final Calls calls;
  private final Directory directory;
  private final Subscriptions subscriptions;
  private final PartnerSubscriptions partners;
  private final RemoteSessions sessions;
  private final LinkedRosters linked;
  private final Affiliations affiliations;
  private final Map<String, String> headers;

  @Inject
  ConferenceEvents(
      Calls calls,
      Directory directory,
      Subscriptions subscriptions,
      PartnerSubscriptions partners,
      RemoteSessions sessions,
      LinkedRosters linked,
      Affiliations affiliations,
      Settings settings) {
    this.partners = partners;
    this.sessions = sessions;
    this.linked = linked;
    this.affiliations = affiliations;
    this.calls = calls;
    this.directory = directory;
    this.subscriptions = subscriptions;
    String controlling = settings.get(Keys.PSI_CONTROLLING) + "@" + settings.get(Keys.DOMAIN);
    headers =
        Map.of(
            "P-Asserted-Identity",
            "<sip:" + controlling + ">",
            "P-Preferred-Service",
            Headers.ICSI,
            "Expires",
            "3600");
  }

  @Override
  public String name() {
    return "conference";
  }

  /** Clients put what they like before the gr parameter, which alone tells the call. */
  @Override
  public boolean owns(URI target) {
    return sessionIn(target).isPresent();
  }

  @Override
  public CompletionStage<Published> publish(
      Sender sender, Publish request, McpttInfo info, Body body) {
    throw new Refusal(489, "the state of a conference cannot be published").exception();
  }

  @Override
  public Watch subscribe(Subscribe request) {
    return watch(
        request.subscriber(), sessionIn(request.target()), request.info().requestedGroup());
  }

  Watch watch(McpttId user, Optional<SessionId> session, Optional<GroupId> group) {
    CallSummary call =
        session
            .map(calls::of)
            .orElseGet(() -> group.flatMap(id -> callOf(user, id)))
            .filter(
                found ->
                    group.stream()
                        .allMatch(id -> id.equals(found.group()) || id.equals(found.uplink())))
            .orElse(null);
    if (call == null) {
      return relay(user, session, group).orElseThrow(Warning.NO_SUCH_CALL.refusal()::exception);
    }
    if (!takesPart(user, call)) {
      throw Warning.CONFERENCE_NOT_ALLOWED.refusal().exception();
    }
    if (call.broadcast()) {
      throw Warning.NO_SUBSCRIPTION_IN_BROADCAST.refusal().exception();
    }
    checkMayWatch(user, call);
    return new CallWatch(user, call.id(), call.group());
  }

  void onCallChanged(@Observes CallChanged change) {
    if (change.call() == null) {
      subscriptions.ended(topicOf(change.group()));
    } else {
      subscriptions.changed(topicOf(change.group()), null);
    }
    directory
        .view()
        .temporaryGroupOf(change.group())
        .or(() -> directory.view().group(change.group()))
        .filter(temporary -> !temporary.constituents().isEmpty())
        .ifPresent(
            temporary ->
                Stream.concat(Stream.of(temporary.id()), temporary.constituents().stream())
                    .forEach(other -> subscriptions.changed(topicOf(other), null)));
  }

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    Group before = change.before();
    if (before != null) {
      subscriptions.changed(topicOf(before.id()), null);
    }
  }

  /** A user who names a temporary group takes part through the call of a constituent. */
  private Optional<CallSummary> callOf(McpttId user, GroupId group) {
    return affiliations.groupsOf(user).keySet().stream()
        .flatMap(own -> calls.of(own).stream())
        .filter(call -> group.equals(call.uplink()) && takesPart(user, call))
        .findFirst()
        .or(() -> calls.of(group));
  }

  /** Empty unless a user of ours asks about a partner's call. */
  private Optional<Watch> relay(
      McpttId user, Optional<SessionId> session, Optional<GroupId> named) {
    DirectoryView view = directory.view();
    Optional<RemoteSession> known =
        session.map(sessions::of).orElseGet(() -> named.flatMap(sessions::of));
    Optional<String> target = known.map(RemoteSession::uri).filter(uri -> !uri.isEmpty());
    return (session.isPresent() ? known.map(RemoteSession::group) : named)
        .filter(group -> group.equals(named.orElse(group)) && view.homeOf(user).isEmpty())
        .flatMap(
            group ->
                view.homeOf(group)
                    .map(
                        home ->
                            new RelayedCall(
                                home,
                                target.orElse(home.controllingPsi()),
                                known.map(RemoteSession::id).orElse(null),
                                user,
                                group)));
  }

  /** The SUBSCRIBE of one who has just accepted may overtake the acceptance. */
  private static boolean takesPart(McpttId user, CallSummary call) {
    return call.participants().contains(user)
        || call.invited().contains(user)
        || new GroupId(user.uri()).equals(call.uplink());
  }

  /** A partner's group that is linked to the call may watch it, and decides for its own members. */
  private void checkMayWatch(McpttId user, CallSummary call) {
    GroupId asGroup = new GroupId(user.uri());
    if (directory.view().homeOf(asGroup).isPresent() && linked.isNeighbour(call, asGroup)) {
      return;
    }
    GroupId id = call.group();
    Optional<Member> member = directory.view().group(id).flatMap(group -> group.member(user));
    if (member.filter(Member::mayWatch).isEmpty()) {
      throw Warning.CONFERENCE_NOT_ALLOWED.refusal().exception();
    }
  }

  private static Optional<SessionId> sessionIn(URI target) {
    return target instanceof SipURI sip
        ? Optional.ofNullable(sip.getParameter("gr")).map(SessionId::new)
        : Optional.empty();
  }

  private Watch.Topic topicOf(GroupId group) {
    return new Watch.Topic(name(), group.uri());
  }

  /** TS 29.379 6.6.3.4 and 6.6.4.3. */
  private Report notification(
      Roster roster, Attendance call, McpttId subscriber, boolean asked, boolean datagram) {
    return roster
        .next(call, asked, datagram ? ROOM_IN_DATAGRAM : ROOM_IN_STREAM)
        .<Report>map(
            document -> {
              McpttInfo info =
                  McpttInfo.EMPTY
                      .with(McpttParam.REQUEST_URI, subscriber.uri())
                      .with(McpttParam.CALLING_GROUP_ID, call.group());
              return new Report.State(
                  Body.of(info.toPart(), document.toPart()), headers, roster.hasMore());
            })
        .orElse(Report.Nothing.NEW);
  }

  /**
   * A partner's call. Its documents are made anew, in pieces that suit the subscriber's transport.
   */
  private final class RelayedCall extends RelayedWatch<Attendance> {
    private final McpttId subscriber;
    private final GroupId group;
    private final Roster roster;

    RelayedCall(
        Partner home,
        String target,
        @Nullable SessionId session,
        McpttId subscriber,
        GroupId group) {
      super(
          partners,
          home,
          new PartnerSubscription.Terms(
              partners.identities.terminating(),
              target,
              name(),
              ConferenceInfo.MEDIA_TYPE,
              Body.of(PartnerSubscription.asking(subscriber, group)),
              session));
      this.subscriber = subscriber;
      this.group = group;
      roster = new Roster(subscriber);
    }

    @Override
    Optional<Attendance> read(Body body, @Nullable Attendance before) {
      return ConferenceInfo.in(body).map(document -> Attendance.after(group, before, document));
    }

    @Override
    Report tell(Attendance state, Occasion occasion, boolean datagram) {
      return notification(roster, state, subscriber, occasion.asked(), datagram);
    }
  }

  private final class CallWatch implements Watch {
    private final McpttId subscriber;
    private final SessionId session;
    private final GroupId group;
    private final Roster roster;

    CallWatch(McpttId subscriber, SessionId session, GroupId group) {
      this.subscriber = subscriber;
      this.session = session;
      this.group = group;
      roster = new Roster(subscriber);
    }

    @Override
    public Topic topic() {
      return topicOf(group);
    }

    @Override
    public boolean coalesces() {
      return true;
    }

    @Override
    public Report report(Occasion occasion, boolean datagram) {
      CallSummary call = calls.of(session).orElse(null);
      if (call == null || !takesPart(subscriber, call)) {
        return Report.Nothing.LEFT;
      }
      checkMayWatch(subscriber, call);
      Attendance all = linked.around(call, subscriber, this);
      return notification(roster, all, subscriber, occasion.asked(), datagram);
    }

    @Override
    public void close() {
      linked.release(this);
    }
  }
}
