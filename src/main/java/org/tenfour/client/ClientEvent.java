package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.GroupPidf;
import org.tenfour.wire.xml.LocationPoint;

/** Something that happened to a client. Events come one at a time and in order. */
public sealed interface ClientEvent {
  /** The client is registered, and has published the settings that let it be called. */
  record Registered(PublicId identity) implements ClientEvent {}

  /** The groups to which this client is now affiliated. */
  record AffiliationChanged(Set<GroupId> groups) implements ClientEvent {}

  /** The server can no longer be reached, or has ended the registration. Calls end next. */
  record Disconnected(String cause) implements ClientEvent {}

  /** An invitation. One that is ringing waits for {@link Call#answer} or {@link Call#decline}. */
  record IncomingCall(
      Call call,
      Optional<McpttId> caller,
      Optional<AliasId> alias,
      Urgency urgency,
      boolean ringing)
      implements ClientEvent {
    public IncomingCall(Call call, Optional<McpttId> caller, boolean ringing) {
      this(call, caller, Optional.empty(), Urgency.NORMAL, ringing);
    }
  }

  /**
   * A call in either direction is up.
   *
   * @param confirmed false when the server answered before any member did
   * @param warnings such as that the call goes on without a required member
   */
  record CallEstablished(Call call, boolean confirmed, List<String> warnings)
      implements ClientEvent {
    public CallEstablished(Call call) {
      this(call, true, List.of());
    }
  }

  /** The user's call is ringing at the other end. */
  record Ringing(Call call) implements ClientEvent {}

  /** The user, or else the other side, has put a private call on hold or resumed it. */
  record HoldChanged(Call call, boolean own, boolean held) implements ClientEvent {}

  /** A private call has become an emergency call, or is an ordinary one again. */
  record PrivateEmergencyChanged(Call call, boolean emergency, Optional<McpttId> by)
      implements ClientEvent {}

  /**
   * An emergency alert has been raised or cancelled in a private call. It may be the user's own.
   */
  record PrivateAlertChanged(
      Call call, boolean raised, Optional<McpttId> user, Optional<LocationPoint> location)
      implements ClientEvent {}

  /** The last event of a call, whether or not it was ever established. */
  record CallEnded(Call call, String reason) implements ClientEvent {}

  /** The user may talk. The limit is absent when the grant came in the SDP answer. */
  record FloorGranted(Call call, Optional<Duration> limit) implements ClientEvent {}

  /**
   * Somebody else may talk.
   *
   * @param talker absent when they asked for privacy
   * @param indicator the kind of call and of floor
   * @param talkers all who may talk, in a multi-talker group
   * @param mayRequest false when the user may only listen
   */
  record FloorTaken(
      Call call,
      Optional<String> talker,
      Optional<String> alias,
      Optional<LocationPoint> location,
      FloorIndicator indicator,
      List<String> talkers,
      boolean mayRequest)
      implements ClientEvent {
    public FloorTaken(Call call, Optional<String> talker) {
      this(
          call, talker, Optional.empty(), Optional.empty(), FloorIndicator.NORMAL, List.of(), true);
    }

    /** Whether others may be talking too: dual floor, or multi-talker. */
    public boolean shared() {
      return indicator.has(FloorIndicator.DUAL_FLOOR) || indicator.has(FloorIndicator.MULTI_TALKER);
    }
  }

  /** One of several talkers has stopped. A dual floor does not say which. */
  record TalkerStopped(Call call, Optional<String> talker) implements ClientEvent {}

  /** Nobody has the floor. */
  record FloorIdle(Call call) implements ClientEvent {}

  /** The user's request waits. The head of the queue is 1; 255 means that the server won't say. */
  record FloorQueued(Call call, int position) implements ClientEvent {}

  /** The user's request failed. */
  record FloorDenied(Call call, String reason) implements ClientEvent {}

  /** The floor was taken from the user, whose speech has been stopped. */
  record FloorRevoked(Call call, String reason) implements ClientEvent {}

  /** A burst of speech begins to arrive. Bursts that overlap differ in their source, the SSRC. */
  record SpeechStarted(Call call, int source) implements ClientEvent {
    public SpeechStarted(Call call) {
      this(call, 0);
    }
  }

  /** The next 20 ms of a burst, as 16 kHz mono samples that the listener may keep. */
  @SuppressWarnings("ArrayRecordComponent") // fifty a second, and never compared
  record Speech(Call call, int source, short[] samples) implements ClientEvent {
    public Speech(Call call, short[] samples) {
      this(call, 0, samples);
    }
  }

  /** The burst is complete. {@code concealed} is how much of it was lost, and made up. */
  record SpeechEnded(Call call, int source, Duration length, Duration concealed)
      implements ClientEvent {
    public SpeechEnded(Call call, Duration length, Duration concealed) {
      this(call, 0, length, concealed);
    }
  }

  /**
   * A group's emergency or imminent peril has begun, has been joined by another user, or is over.
   */
  record UrgencyChanged(GroupId group, Urgency urgency, Optional<McpttId> by)
      implements ClientEvent {}

  /** An emergency alert, which may be the user's own. */
  record AlertRaised(
      GroupId group,
      McpttId user,
      Optional<AliasId> alias,
      Optional<String> organization,
      Optional<LocationPoint> location)
      implements ClientEvent {}

  /** The alert of {@code user} is over. */
  record AlertCancelled(GroupId group, McpttId user, Optional<McpttId> by) implements ClientEvent {}

  /** The functional aliases that the user now holds. */
  record AliasesChanged(Set<AliasId> aliases) implements ClientEvent {}

  /** Who is in a watched call. The count includes those whom the server does not name. */
  record ParticipantsChanged(Call call, List<ConferenceInfo.User> users, int count)
      implements ClientEvent {}

  /** Who is affiliated to a watched group and with which aliases, and whether it has a call. */
  record GroupChanged(GroupId group, List<GroupPidf.Tuple> affiliated, boolean inCall)
      implements ClientEvent {}

  /**
   * The server has taken a report. It has no position when {@link McpttClient#locate} gave none.
   */
  record LocationReported(Optional<LocationPoint> location) implements ClientEvent {}

  /** The user has entered or left a group's area. The client affiliates or de-affiliates next. */
  record GroupAreaCrossed(GroupId group, boolean entered) implements ClientEvent {}

  /** The user has entered or left an emergency alert area. On entry the client raises an alert. */
  record AlertAreaCrossed(boolean entered) implements ClientEvent {}

  /** Another user has this client call a group. */
  record RemoteCallRequested(GroupId group, McpttId by) implements ClientEvent {}

  /** Something failed for which no future stands, such as the alert of an emergency call. */
  record Failed(String reason) implements ClientEvent {}

  /** Key management of a radio system (TS 29.379 14), for the application to act on. */
  record SecurityData(Optional<McpttId> from, InterSdMessage message) implements ClientEvent {}

  /** Another user asks to be called. It stays among {@link PrivateCallServices#callBacks}. */
  record CallBackRequested(CallBack request) implements ClientEvent {}

  record CallBackCancelled(McpttId by) implements ClientEvent {}

  /**
   * This client calls the target on another user's word: a remote call, a transfer or a forwarding.
   */
  record CallRequested(CallService service, McpttId by, McpttId target, PrivateCall call)
      implements ClientEvent {}

  /** A transfer has put one call in the place of another, which ends next. */
  record CallReplaced(PrivateCall old, PrivateCall call) implements ClientEvent {}
}
