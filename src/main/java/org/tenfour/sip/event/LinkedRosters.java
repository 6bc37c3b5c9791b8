package org.tenfour.sip.event;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Calls;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Group;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Joins the rosters of the calls that make up a temporary group's call. A partner's is subscribed
 * to for as long as anybody here watches (TS 29.379 10.3.3.3, 10.3.3.4, 6.6.4.3).
 */
@Singleton
public final class LinkedRosters {
  private static final Duration FIRST_RETRY = Duration.ofSeconds(3);
  private static final Duration LONGEST_RETRY = Duration.ofMinutes(1);

  /**
   * From a group of ours to a partner's.
   *
   * @param up whether the partner's is the temporary one
   */
  private record Edge(GroupId own, GroupId other, boolean up) {}

  private final Map<Edge, Feed> feeds = new HashMap<>();
  private final Map<Watch, Set<Edge>> needs = new HashMap<>();
  private final Calls calls;
  private final Directory directory;
  private final PartnerSubscriptions partners;

  @Inject
  LinkedRosters(Calls calls, Directory directory, PartnerSubscriptions partners) {
    this.calls = calls;
    this.directory = directory;
    this.partners = partners;
  }

  /** Whether the group is the call's temporary group, or one of its constituents. */
  boolean isNeighbour(CallSummary call, GroupId group) {
    return group.equals(call.uplink()) || constituentsOf(call).contains(group);
  }

  /**
   * Everybody in the call and in those linked to it. A linked group that subscribes is not told
   * what came from itself, or one who has left would be passed back and forth.
   */
  Attendance around(CallSummary call, McpttId subscriber, Watch watch) {
    Set<Edge> needed = new HashSet<>();
    Set<GroupId> visited = new HashSet<>(Set.of(new GroupId(subscriber.uri())));
    Attendance all = gather(call, visited, needed);
    need(watch, needed);
    return all;
  }

  void release(Watch watch) {
    need(watch, Set.of());
  }

  private Attendance gather(CallSummary call, Set<GroupId> visited, Set<Edge> needed) {
    visited.add(call.group());
    Attendance all = Attendance.of(call);
    List<GroupId> linked =
        Stream.concat(
                Stream.ofNullable(call.uplink()),
                constituentsOf(call).stream()
                    .filter(id -> call.participants().contains(new McpttId(id.uri()))))
            .toList();
    for (GroupId other : linked) {
      all = all.without(other);
      if (visited.contains(other)) {
        continue;
      }
      Optional<Attendance> theirs;
      if (directory.view().homeOf(other).isPresent()) {
        Edge edge = new Edge(call.group(), other, other.equals(call.uplink()));
        needed.add(edge);
        theirs = known(edge).map(told -> told.without(call.group()));
      } else {
        theirs = calls.of(other).map(its -> gather(its, visited, needed));
      }
      all = theirs.map(all::with).orElse(all);
    }
    return all;
  }

  private List<GroupId> constituentsOf(CallSummary call) {
    return directory.view().group(call.group()).map(Group::constituents).orElse(List.of());
  }

  private synchronized Optional<Attendance> known(Edge edge) {
    return Optional.ofNullable(feeds.get(edge)).map(feed -> feed.state);
  }

  private synchronized void need(Watch watch, Set<Edge> edges) {
    Set<Edge> before = edges.isEmpty() ? needs.remove(watch) : needs.put(watch, edges);
    for (Edge edge : edges) {
      Feed feed = feeds.computeIfAbsent(edge, Feed::new);
      if (feed.watches.add(watch)) {
        if (feed.watches.size() == 1) {
          feed.start();
        }
        // It may have been told something since the watch looked.
        partners.served.changed(watch.topic(), null);
      }
    }
    for (Edge edge : before == null ? Set.<Edge>of() : before) {
      if (!edges.contains(edge)) {
        feeds.computeIfPresent(edge, (same, feed) -> feed.leave(watch));
      }
    }
  }

  /** The subscription along one edge. */
  private final class Feed implements PartnerSubscription.Listener {
    private final Edge edge;
    private final Set<Watch> watches = new HashSet<>();
    private @Nullable Attendance state;
    private @Nullable PartnerSubscription subscription;
    private Timer timer = Timer.STOPPED;
    private Duration retry = FIRST_RETRY;

    Feed(Edge edge) {
      this.edge = edge;
    }

    void start() {
      synchronized (LinkedRosters.this) {
        Partner home = directory.view().homeOf(edge.other()).orElse(null);
        if (home != null && !watches.isEmpty()) {
          subscription = partners.start(home, terms(home), this);
        }
      }
    }

    private PartnerSubscription.Terms terms(Partner home) {
      Part info =
          edge.up()
              ? PartnerSubscription.asking(new McpttId(edge.own().uri()), edge.other())
              : McpttInfo.EMPTY
                  .with(McpttParam.REQUEST_URI, edge.other().uri())
                  .with(McpttParam.CALLING_GROUP_ID, edge.own())
                  .toPart();
      return new PartnerSubscription.Terms(
          partners.identities.controlling(),
          home.controllingPsi(),
          "conference",
          ConferenceInfo.MEDIA_TYPE,
          Body.of(info));
    }

    /** Null once nobody watches. */
    @Nullable Feed leave(Watch watch) {
      watches.remove(watch);
      if (!watches.isEmpty()) {
        return this;
      }
      timer.cancel();
      if (subscription != null) {
        subscription.cancel();
      }
      return null;
    }

    @Override
    public void notified(Body body) {
      ConferenceInfo document = ConferenceInfo.in(body).orElse(null);
      synchronized (LinkedRosters.this) {
        if (document != null) {
          retry = FIRST_RETRY;
          adopt(Attendance.after(edge.other(), state, document));
        }
      }
    }

    @Override
    public void ended(Refusal why) {
      synchronized (LinkedRosters.this) {
        adopt(null);
        if (!watches.isEmpty()) {
          timer = partners.clock.after(retry, this::start);
          retry = Collections.min(List.of(retry.multipliedBy(2), LONGEST_RETRY));
        }
      }
    }

    private void adopt(@Nullable Attendance next) {
      state = next;
      watches.stream()
          .map(Watch::topic)
          .distinct()
          .forEach(topic -> partners.served.changed(topic, null));
    }
  }
}
