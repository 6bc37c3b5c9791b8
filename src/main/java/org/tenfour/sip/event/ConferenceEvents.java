package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.tenfour.call.CallChanged;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Calls;
import org.tenfour.call.SessionId;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The conference package (TS 29.379 10.3.3, RFC 4575). */
@Singleton
public final class ConferenceEvents implements EventPackage {
  /** Bytes of user elements in one NOTIFY. A datagram is lost with any one of its fragments. */
  private static final int ROOM_IN_DATAGRAM = 4_000;

  private static final int ROOM_IN_STREAM = 48_000;

  private final Calls calls;
  private final Directory directory;
  private final Subscriptions subscriptions;
  private final Map<String, String> headers;

  @Inject
  ConferenceEvents(
      Calls calls, Directory directory, Subscriptions subscriptions, Settings settings) {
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
    McpttId user = request.subscriber();
    Optional<GroupId> group = request.info().requestedGroup();
    CallSummary call =
        sessionIn(request.target())
            .map(calls::of)
            .orElseGet(() -> group.flatMap(calls::of))
            .filter(found -> found.group().equals(group.orElse(found.group())))
            .orElseThrow(Warning.NO_SUCH_CALL.refusal()::exception);
    if (!takesPart(user, call)) {
      throw Warning.CONFERENCE_NOT_ALLOWED.refusal().exception();
    }
    if (call.broadcast()) {
      throw Warning.NO_SUBSCRIPTION_IN_BROADCAST.refusal().exception();
    }
    checkMayWatch(user, call.group());
    return new CallWatch(user, call.id(), call.group());
  }

  void onCallChanged(@Observes CallChanged change) {
    if (change.call() == null) {
      subscriptions.ended(topicOf(change.group()));
    } else {
      subscriptions.changed(topicOf(change.group()), null);
    }
  }

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    Group before = change.before();
    if (before != null) {
      subscriptions.changed(topicOf(before.id()), null);
    }
  }

  /** The SUBSCRIBE of one who has just accepted may overtake the acceptance. */
  private static boolean takesPart(McpttId user, CallSummary call) {
    return call.participants().contains(user) || call.invited().contains(user);
  }

  private void checkMayWatch(McpttId user, GroupId id) {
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
      checkMayWatch(subscriber, group);
      return roster
          .next(call, occasion.asked(), datagram ? ROOM_IN_DATAGRAM : ROOM_IN_STREAM)
          .map(this::notification)
          .orElse(Report.Nothing.NEW);
    }

    /** TS 29.379 6.6.3.4. */
    private Report notification(ConferenceInfo document) {
      McpttInfo info =
          McpttInfo.EMPTY
              .with(McpttParam.REQUEST_URI, subscriber.uri())
              .with(McpttParam.CALLING_GROUP_ID, group);
      return new Report.State(Body.of(info.toPart(), document.toPart()), headers, roster.hasMore());
    }
  }
}
