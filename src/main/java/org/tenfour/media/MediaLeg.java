package org.tenfour.media;

import java.util.List;
import java.util.function.Consumer;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.wire.floor.FloorMessage;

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

  /**
   * Joins, at the controlling end of a temporary group, as the link to a constituent group's call
   * (TS 24.380 6.5). Any participant of that call may ask for the floor through it, and is
   * believed.
   */
  void joinAsTrunk(RemoteMedia remote);

  /**
   * Joins as the link to a temporary group's call, whose floor decides for this one until the leg
   * is closed. It takes the place of an earlier uplink.
   *
   * @param talkers called once on the media loop, with a Floor Request for each who talks just now
   */
  void joinAsUplink(RemoteMedia remote, Consumer<List<FloorMessage>> talkers);

  /** Handles a message as if it had come on this leg, which has joined. */
  void receive(FloorMessage message);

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
