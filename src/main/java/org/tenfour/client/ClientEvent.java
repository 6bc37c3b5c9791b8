package org.tenfour.client;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

/** Something that happened to a client. Events come one at a time and in order. */
public sealed interface ClientEvent {
  /** The client is registered, and has published the settings that let it be called. */
  record Registered(PublicId identity) implements ClientEvent {}

  /** The groups to which this client is now affiliated. */
  record AffiliationChanged(Set<GroupId> groups) implements ClientEvent {}

  /** The server can no longer be reached, or has ended the registration. Calls end next. */
  record Disconnected(String cause) implements ClientEvent {}

  /** An invitation. One that is ringing waits for {@link Call#answer} or {@link Call#decline}. */
  record IncomingCall(Call call, Optional<McpttId> caller, boolean ringing)
      implements ClientEvent {}

  /** A call in either direction is up. */
  record CallEstablished(Call call) implements ClientEvent {}

  /** The last event of a call, whether or not it was ever established. */
  record CallEnded(Call call, String reason) implements ClientEvent {}

  /** The user may talk. The limit is absent when the grant came in the SDP answer. */
  record FloorGranted(Call call, Optional<Duration> limit) implements ClientEvent {}

  /** Somebody else may talk. The talker is absent when they asked for privacy. */
  record FloorTaken(Call call, Optional<String> talker) implements ClientEvent {}

  /** Nobody has the floor. */
  record FloorIdle(Call call) implements ClientEvent {}

  /** The user's request waits. The head of the queue is 1; 255 means that the server won't say. */
  record FloorQueued(Call call, int position) implements ClientEvent {}

  /** The user's request failed. */
  record FloorDenied(Call call, String reason) implements ClientEvent {}

  /** The floor was taken from the user, whose speech has been stopped. */
  record FloorRevoked(Call call, String reason) implements ClientEvent {}

  /** A burst of speech begins to arrive. */
  record SpeechStarted(Call call) implements ClientEvent {}

  /** The next 20 ms of a burst, as 16 kHz mono samples that the listener may keep. */
  @SuppressWarnings("ArrayRecordComponent") // fifty a second, and never compared
  record Speech(Call call, short[] samples) implements ClientEvent {}

  /** The burst is complete. {@code concealed} is how much of it was lost, and made up. */
  record SpeechEnded(Call call, Duration length, Duration concealed) implements ClientEvent {}
}
