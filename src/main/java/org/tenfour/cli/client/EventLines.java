package org.tenfour.cli.client;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tenfour.client.Call;
import org.tenfour.client.ClientEvent;
import org.tenfour.client.PrivateCall;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.xml.GroupPidf;
import org.tenfour.wire.xml.LocationPoint;

/** Events in words. */
final class EventLines {
  private static final int UNKNOWN_POSITION = 255;
  private static final List<Map.Entry<FloorIndicator, String>> MARKS =
      List.of(
          Map.entry(FloorIndicator.EMERGENCY, "emergency"),
          Map.entry(FloorIndicator.IMMINENT_PERIL, "imminent peril"),
          Map.entry(FloorIndicator.BROADCAST, "broadcast"),
          Map.entry(FloorIndicator.DUAL_FLOOR, "dual floor"),
          Map.entry(FloorIndicator.MULTI_TALKER, "multi-talker"));

  private EventLines() {}

  /** Empty for the frames of a burst. Text from the network cannot steer the terminal. */
  static Optional<String> of(ClientEvent event) {
    return Optional.of(ofService(event))
        .filter(line -> !line.isEmpty())
        .map(line -> line.replaceAll("\\p{Cc}", " "));
  }

  private static String ofService(ClientEvent event) {
    if (event instanceof ClientEvent.Registered e) {
      return "registered as " + e.identity();
    } else if (event instanceof ClientEvent.AffiliationChanged e) {
      return "affiliated to " + list(e.groups(), "no group");
    } else if (event instanceof ClientEvent.Disconnected e) {
      return "disconnected: " + e.cause();
    } else if (event instanceof ClientEvent.IncomingCall e) {
      return "incoming "
          + kind(e.call(), e.urgency())
          + (e.call() instanceof PrivateCall ? "call" : "call on " + e.call().group())
          + part(" from ", e.caller())
          + part(" as ", e.alias())
          + (e.ringing() ? ", ringing" : "");
    } else if (event instanceof ClientEvent.CallEstablished e) {
      return "call established"
          + where(e.call())
          + (e.confirmed() ? "" : ", before anybody answered")
          + e.warnings().stream().map(text -> " (" + text + ")").collect(Collectors.joining());
    } else if (event instanceof ClientEvent.CallEnded e) {
      return "call ended: " + e.reason();
    }
    return ofPrivateCall(event);
  }

  private static String ofPrivateCall(ClientEvent event) {
    if (event instanceof ClientEvent.Ringing) {
      return "ringing at the other end";
    } else if (event instanceof ClientEvent.HoldChanged e) {
      return "call"
          + with(e.call())
          + (e.held() ? " held" : " resumed")
          + (e.own() ? "" : " by the other side");
    } else if (event instanceof ClientEvent.PrivateEmergencyChanged e) {
      return (e.emergency() ? "emergency" : "back to normal")
          + " in the private call"
          + part(" by ", e.by());
    } else if (event instanceof ClientEvent.PrivateAlertChanged e) {
      return (e.raised()
              ? "alert" + part(" from ", e.user())
              : "alert cancelled" + part(" for ", e.user()))
          + " in the private call"
          + at(e.location());
    }
    return ofCallService(event);
  }

  private static String ofCallService(ClientEvent event) {
    if (event instanceof ClientEvent.CallBackRequested e) {
      return e.request().by()
          + " asks to be called back, with "
          + e.request().urgency()
          + " urgency";
    } else if (event instanceof ClientEvent.CallBackCancelled e) {
      return e.by() + " no longer asks to be called back";
    } else if (event instanceof ClientEvent.CallRequested e) {
      return e.by()
          + switch (e.service()) {
            case TRANSFER -> " transfers the call to ";
            case FORWARDING -> " forwards the call to ";
            default -> " has this client call ";
          }
          + e.target();
    } else if (event instanceof ClientEvent.CallReplaced e) {
      return "call" + with(e.old()) + " replaced by the call" + with(e.call());
    }
    return ofEmergency(event);
  }

  private static String ofEmergency(ClientEvent event) {
    if (event instanceof ClientEvent.UrgencyChanged e) {
      String state =
          switch (e.urgency()) {
            case EMERGENCY -> "emergency in ";
            case IMMINENT_PERIL -> "imminent peril in ";
            case NORMAL -> "back to normal in ";
          };
      return state + e.group() + part(" by ", e.by());
    } else if (event instanceof ClientEvent.AlertRaised e) {
      return "alert from "
          + e.user()
          + part(" as ", e.alias())
          + part(" of ", e.organization())
          + " in "
          + e.group()
          + at(e.location());
    } else if (event instanceof ClientEvent.AlertCancelled e) {
      return "alert cancelled for " + e.user() + " in " + e.group() + part(" by ", e.by());
    } else if (event instanceof ClientEvent.AlertAreaCrossed e) {
      return (e.entered() ? "entered" : "left") + " an alert area";
    }
    return ofNews(event);
  }

  private static String ofNews(ClientEvent event) {
    if (event instanceof ClientEvent.AliasesChanged e) {
      return "aliases: " + list(e.aliases(), "none");
    } else if (event instanceof ClientEvent.ParticipantsChanged e) {
      List<String> users =
          e.users().stream()
              .map(user -> user.id() + part(" as ", Optional.ofNullable(user.alias())))
              .toList();
      return e.count() + " in the call: " + list(users, "nobody is named");
    } else if (event instanceof ClientEvent.GroupChanged e) {
      return e.group()
          + (e.inCall() ? " has a call" : " has no call")
          + "; affiliated: "
          + list(e.affiliated().stream().map(EventLines::member).toList(), "nobody");
    } else if (event instanceof ClientEvent.LocationReported e) {
      return "location reported" + (e.location().isEmpty() ? " as unknown" : at(e.location()));
    } else if (event instanceof ClientEvent.GroupAreaCrossed e) {
      return (e.entered() ? "entered" : "left") + " the area of " + e.group();
    } else if (event instanceof ClientEvent.RemoteCallRequested e) {
      return e.by() + " has this client call " + e.group();
    } else if (event instanceof ClientEvent.SecurityData e) {
      return "security data" + part(" from ", e.from()) + part(", ", e.message().payload());
    } else if (event instanceof ClientEvent.Failed e) {
      return "failed: " + e.reason();
    }
    return ofFloor(event);
  }

  private static String ofFloor(ClientEvent event) {
    if (event instanceof ClientEvent.FloorGranted e) {
      return "floor granted"
          + e.limit().map(limit -> " for " + limit.toSeconds() + " s").orElse("");
    } else if (event instanceof ClientEvent.FloorTaken e) {
      return "floor taken"
          + part(" by ", e.talker())
          + part(" as ", e.alias())
          + at(e.location())
          + marks(e);
    } else if (event instanceof ClientEvent.TalkerStopped e) {
      return e.talker().orElse("one talker") + " stopped talking";
    } else if (event instanceof ClientEvent.FloorIdle) {
      return "floor idle";
    } else if (event instanceof ClientEvent.FloorQueued e) {
      return "floor queued" + (e.position() == UNKNOWN_POSITION ? "" : " at place " + e.position());
    } else if (event instanceof ClientEvent.FloorDenied e) {
      return "floor denied: " + e.reason();
    } else if (event instanceof ClientEvent.FloorRevoked e) {
      return "floor revoked: " + e.reason();
    } else if (event instanceof ClientEvent.SpeechStarted) {
      return "hearing speech";
    } else if (event instanceof ClientEvent.SpeechEnded e) {
      return "heard "
          + seconds(e.length())
          + " of speech"
          + (e.concealed().isZero() ? "" : ", " + seconds(e.concealed()) + " of it lost");
    }
    return "";
  }

  private static String where(Call call) {
    return call instanceof PrivateCall direct
        ? with(call)
            + (direct.hasFloorControl() ? "" : ", full duplex")
            + (direct.isAmbient() ? ", listening" : "")
        : " on " + call.group() + part(", session ", call.session());
  }

  private static String with(Call call) {
    return call instanceof PrivateCall direct ? part(" with ", direct.peer()) : "";
  }

  private static String member(GroupPidf.Tuple tuple) {
    return tuple.user() + (tuple.aliases().isEmpty() ? "" : " (" + list(tuple.aliases(), "") + ")");
  }

  private static String kind(Call call, Urgency urgency) {
    String urgent =
        switch (urgency) {
          case EMERGENCY -> "emergency ";
          case IMMINENT_PERIL -> "imminent peril ";
          case NORMAL -> "";
        };
    if (call instanceof PrivateCall direct) {
      if (direct.isAmbient()) {
        return "ambient listening ";
      }
      return urgent + (direct.isFirstToAnswer() ? "first-to-answer " : "private ");
    }
    return urgent + (call.isBroadcast() ? "broadcast " : "") + (call.isChat() ? "chat " : "");
  }

  private static String marks(ClientEvent.FloorTaken taken) {
    return MARKS.stream()
            .filter(mark -> taken.indicator().has(mark.getKey()))
            .map(mark -> ", " + mark.getValue())
            .collect(Collectors.joining())
        + (taken.talkers().size() > 1 ? "; talking: " + list(taken.talkers(), "") : "");
  }

  private static String at(Optional<LocationPoint> location) {
    return part(
        " at ",
        location.map(
            point -> String.format(Locale.ROOT, "%.4f %.4f", point.latitude(), point.longitude())));
  }

  private static String part(String lead, Optional<?> value) {
    return value.map(present -> lead + present).orElse("");
  }

  private static String list(Collection<?> items, String none) {
    return items.isEmpty()
        ? none
        : items.stream().map(String::valueOf).collect(Collectors.joining(", "));
  }

  private static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.2f s", time.toMillis() / 1000.0);
  }
}
