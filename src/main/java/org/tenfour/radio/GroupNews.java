package org.tenfour.radio;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.tenfour.call.Alert;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;
import org.tenfour.directory.DirectoryView;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.link.Talker;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Follows a group's emergencies and alerts, and tells the gateway (TS 29.379 12.1.2). Each of a
 * link's users is told the same, and the gateway hears it once.
 */
final class GroupNews {
  private static final int MAX_ALERTS = 10_000;

  private final Post post;
  private final Talkgroup talkgroup;
  private final PriorityStates states;
  private final Map<McpttId, Signal.Alert> alerts = new LinkedHashMap<>();
  private Optional<Talker> declarer = Optional.empty();

  GroupNews(Post post, Talkgroup talkgroup, PriorityStates states) {
    this.post = post;
    this.talkgroup = talkgroup;
    this.states = states;
  }

  /**
   * A MESSAGE, INVITE, re-INVITE or INFO to one of the link's users.
   *
   * @param urgency that of the call, where the notice came with one
   */
  void told(McpttId to, Notice notice, Optional<Urgency> urgency) {
    McpttInfo info = notice.info();
    Optional<McpttId> by = info.get(McpttParam.CALLING_USER_ID);
    urgencyIs(
        urgency.orElse(new Indications(info, null, Urgency.NORMAL).urgency(states.group())), by);
    if (info.is(McpttParam.ALERT_IND_RCVD)
        || (by.isEmpty() && info.get(McpttParam.ORIGINATED_BY).isEmpty())) {
      answered(to, info);
    } else if (info.get(McpttParam.ALERT_IND).isPresent()) {
      boolean raised = info.is(McpttParam.ALERT_IND);
      (raised ? by : info.get(McpttParam.ORIGINATED_BY).or(() -> by))
          .ifPresent(owner -> alertIs(owner, raised, positionIn(notice)));
    }
  }

  /** What a receipt or an INFO says of this user's own request. */
  void answered(McpttId user, McpttInfo info) {
    boolean stands = info.is(McpttParam.ALERT_IND);
    states
        .informed(user, info)
        .filter(owner -> stands != alerts.containsKey(owner))
        .ifPresent(
            owner -> alertIs(owner, stands, stands ? post.positionOf(owner) : Optional.empty()));
  }

  void urgencyIs(Urgency urgency, Optional<McpttId> by) {
    if (states.groupIs(urgency)) {
      declarer = by.map(user -> post.shown(Optional.of(user)));
      post.gateway().accept(new Signal.Priority(talkgroup, urgency, declarer));
    }
  }

  void alertIs(McpttId owner, boolean raised, Optional<LocationPoint> position) {
    noteIfOwn(owner, raised);
    Signal.Alert signal =
        new Signal.Alert(talkgroup, post.shown(Optional.of(owner)), raised, position);
    Signal.Alert before =
        raised && alerts.size() < MAX_ALERTS ? alerts.put(owner, signal) : alerts.remove(owner);
    if (raised ? !signal.equals(before) : before != null) {
      post.gateway().accept(signal);
    }
  }

  /**
   * Takes over what stands in a group of this server. A handset is sent that when it registers
   * after a restart, which a link never does.
   */
  void recall(GroupId group) {
    DirectoryView view = post.roles().directory.view();
    if (view.homeOf(group).isPresent()
        || post.config().users().stream().noneMatch(user -> post.isAffiliated(user, group))) {
      return;
    }
    PriorityState state = post.roles().emergencies.all().getOrDefault(group, PriorityState.CALM);
    if (states.groupIs(state.urgency())) {
      declarer = state.users().stream().findFirst().map(user -> post.shown(Optional.of(user)));
    }
    alerts.keySet().forEach(owner -> noteIfOwn(owner, false));
    alerts.clear();
    for (Alert alert : state.alerts()) {
      noteIfOwn(alert.user(), true);
      Talker owner = post.shown(Optional.of(alert.user()));
      alerts.put(
          alert.user(),
          new Signal.Alert(talkgroup, owner, true, positionIn(alert.addTo(Notice.EMPTY))));
    }
  }

  /** A gateway that has been away hears what still stands. */
  void repeat() {
    if (states.group() != Urgency.NORMAL) {
      post.gateway().accept(new Signal.Priority(talkgroup, states.group(), declarer));
    }
    alerts.values().forEach(post.gateway());
  }

  /** What a link that this one replaces knew. Nobody will tell it again. */
  void inherit(GroupNews old) {
    states.groupIs(old.states.group());
    declarer = old.declarer;
    old.alerts.forEach((owner, alert) -> alertIs(owner, true, alert.position()));
  }

  private void noteIfOwn(McpttId owner, boolean raised) {
    if (post.roles().directory.view().linksOf(owner).contains(post.config())) {
      states.alertStands(owner, raised);
    }
  }

  static Optional<LocationPoint> positionIn(Notice notice) {
    try {
      return LocationInfo.in(notice.body())
          .flatMap(LocationInfo::report)
          .flatMap(report -> report.place().point());
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
