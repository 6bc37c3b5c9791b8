package org.tenfour.media;

import java.util.function.Consumer;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.ImplicitOutcome;

/** One participant's share of a {@link MediaSession}. */
public interface MediaLeg extends AutoCloseable {
  LocalMedia local();

  /**
   * Starts voice and floor control towards the participant.
   *
   * @param joined called on the media loop with the fate of the entry's implicit floor request
   */
  void join(
      RemoteMedia remote, FloorProfile profile, FloorEntry entry, Consumer<ImplicitOutcome> joined);

  /** Follows a new offer and answer of a leg that has joined. Its floor state stays. */
  void update(RemoteMedia remote, FloorProfile profile);

  /**
   * The implicit floor request of a re-INVITE that upgrades the call.
   *
   * @param grantInAnswer the offer had mc_granted, so the SDP answer stands for Floor Granted
   * @param decided called on the media loop
   */
  void requestFloor(boolean grantInAnswer, Consumer<ImplicitOutcome> decided);

  /** Takes the participant out of the floor and frees its ports. Harmless when repeated. */
  @Override
  void close();
}
