package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.STARTS_TALKING;
import static org.tenfour.floor.FloorLab.id;
import static org.tenfour.floor.FloorLab.member;
import static org.tenfour.wire.floor.FloorField.INDICATOR;
import static org.tenfour.wire.floor.FloorField.PRIORITY;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FieldIds;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.TrackInfo;

/** Alice has started the call and holds the floor; Bob was invited. */
class FloorRequestsTest {
  private final FloorLab lab = new FloorLab(Map.of("floor.queue-size", "3"));
  private final User alice = lab.join(member("alice"), STARTS_TALKING);
  private final User bob = lab.join(member("bob"), FloorEntry.INVITED);
  private final FloorMessage firstTaken = bob.receivesOne("TAKEN alice");

  @AfterEach
  void nothingIsLeft() {
    lab.floor.close();
    lab.assertNothingElseWasSent();
    assertThat(lab.clock.pending()).isZero();
  }

  @Test
  void conformanceCase61Steps20To45() {
    assertThat(alice.outcome).isEqualTo(ImplicitOutcome.GRANTED);
    assertThat(firstTaken.get(FloorField.SEQUENCE_NUMBER)).contains(1);
    alice.releasesWithAck();
    FloorMessage ack = alice.receives("ACK", "IDLE").get(0);
    assertThat(ack.get(FloorField.MESSAGE_TYPE)).contains(0b00010100);
    assertThat(ack.get(FloorField.SOURCE)).contains(2);
    assertThat(bob.receivesOne("IDLE").get(FloorField.SEQUENCE_NUMBER)).contains(2);

    alice.presses(0);
    assertThat(alice.receivesOne("GRANTED").ackRequired()).isFalse();
    bob.receives("TAKEN alice");

    bob.presses(12);
    alice.receives("REVOKE 4");
    bob.receives();
    alice.releases();
    assertThat(bob.receivesOne("GRANTED").get(PRIORITY)).contains(12);
    alice.receives("TAKEN bob");

    alice.sends(alice.request(0).with(INDICATOR, FloorIndicator.NORMAL));
    alice.receives("DENY 1");
    alice.sends(alice.request(0).with(INDICATOR, new FloorIndicator(0x8400)));
    alice.receives("QUEUE_POSITION_INFO 1");
    alice.asksPosition();
    alice.receives("QUEUE_POSITION_INFO 1");

    bob.releases();
    alice.receives("GRANTED");
    bob.receives("TAKEN alice");
    alice.releasesWithAck();
    alice.receives("ACK", "IDLE");
    bob.receives("IDLE");
  }

  @Test
  void theQueueGoesByPriorityThenArrivalAndThoseWhoAskedHearOfChanges() {
    User carol = lab.invite(member("carol"));
    User dave = lab.invite(member("dave"));
    bob.presses(2);
    bob.asksPosition();
    carol.presses(2);
    dave.presses(5);
    bob.receives("QUEUE_POSITION_INFO 1", "QUEUE_POSITION_INFO 1", "QUEUE_POSITION_INFO 2");
    carol.receives("QUEUE_POSITION_INFO 2");
    dave.receives("QUEUE_POSITION_INFO 1");
    assertThat(lab.status.queue()).containsExactly(id("dave"), id("bob"), id("carol"));

    bob.presses(2);
    bob.receives("QUEUE_POSITION_INFO 2");
    dave.releases();
    dave.receives("TAKEN alice");
    bob.receives("QUEUE_POSITION_INFO 1");
    dave.asksPosition();
    dave.receives("QUEUE_POSITION_INFO 254");

    alice.participant.leave();
    bob.receives("GRANTED");
    carol.receives("TAKEN bob");
    dave.receives("TAKEN bob");
    assertThat(lab.status).isEqualTo(new FloorStatus(List.of(id("bob")), List.of(id("carol"))));
  }

  @Test
  void aFullQueueDeniesAllButAPreemptor() {
    List.of("c", "d", "e").forEach(name -> lab.invite(member(name)).presses(9));
    lab.disregardMessages();
    bob.presses(9);
    bob.receives("DENY 7");
    bob.presses(10);
    alice.receives("REVOKE 4");
    assertThat(lab.status.queue()).hasSize(4).startsWith(id("bob"));
    bob.presses(10);
    bob.receives("QUEUE_POSITION_INFO 1");
  }

  @Test
  void aPreemptiveTalkerIsNotPreempted() {
    bob.presses(10);
    alice.releases();
    lab.disregardMessages();
    alice.presses(15);
    alice.receives("QUEUE_POSITION_INFO 1");
  }

  @Test
  void neitherABoldPriorityNorAnEmergencyBitExceedsWhatWasNegotiated() {
    User carol = lab.invite(FloorLab.profile(id("carol"), true, OptionalInt.of(3), false, false));
    carol.sends(carol.request(255).with(INDICATOR, new FloorIndicator(0x1C00)));
    assertThat(carol.receivesOne("QUEUE_POSITION_INFO 1").get(FloorField.QUEUE_INFO))
        .contains(new QueueInfo(1, 3));

    User dave = lab.invite(FloorLab.profile(id("dave"), false, OptionalInt.empty(), false, false));
    dave.sends(dave.request(255).with(INDICATOR, FloorIndicator.EMERGENCY));
    dave.receives("DENY 1");
  }

  @Test
  void priorityWithoutQueueingPreemptsOrIsDenied() {
    User carol = lab.invite(FloorLab.profile(id("carol"), false, OptionalInt.of(12), false, false));
    carol.presses(9);
    carol.receives("DENY 1");
    carol.presses(12);
    alice.releases();
    alice.receives("REVOKE 4", "TAKEN carol");
    bob.receives("TAKEN carol");
    carol.receives("GRANTED");
  }

  @Test
  void aTalkerMadeReceiveOnlyLosesTheFloorAtOnce() {
    bob.presses(1);
    alice.renegotiates(FloorLab.profile(id("alice"), true, OptionalInt.of(15), true, false), true);
    assertThat(alice.speaks()).isEqualTo(VoiceVerdict.DISCARD);
    alice.receives("REVOKE 3", "TAKEN bob");
    bob.receives("QUEUE_POSITION_INFO 1", "GRANTED");
  }

  @Test
  void aTalkerLosesTheFloorWithItsChannelAndIsToldWhenThatReturns() {
    alice.renegotiates(alice.profile, false);
    assertThat(alice.speaks()).isEqualTo(VoiceVerdict.DISCARD);
    alice.receives();
    bob.receives("IDLE");
    alice.renegotiates(alice.profile, true);
    alice.receives("IDLE");
  }

  @Test
  void aReceiveOnlyMemberIsToldSoAndLosesItsPlace() {
    bob.presses(1);
    bob.participant.update(FloorLab.profile(id("bob"), true, OptionalInt.of(15), true, false));
    bob.presses(15);
    bob.releases();
    FloorMessage taken =
        bob.receives("QUEUE_POSITION_INFO 1", "DENY 5", "DENY 5", "TAKEN alice").get(3);
    assertThat(taken.get(FloorField.PERMISSION_TO_REQUEST)).contains(false);
    assertThat(firstTaken.get(FloorField.PERMISSION_TO_REQUEST)).contains(true);
    assertThat(lab.status.queue()).isEmpty();
  }

  @Test
  void floorTakenHidesAnAnonymousTalkerAndGivesTheSsrcOnceKnown() {
    assertThat(firstTaken.get(FloorField.SSRC)).isEmpty();
    User carol = lab.invite(FloorLab.profile(id("carol"), true, OptionalInt.empty(), false, true));
    carol.presses(0);
    alice.releases();
    assertThat(bob.receivesOne("TAKEN").get(FloorField.SSRC)).contains(carol.ssrc);
    carol.speaks();
    bob.releases();
    assertThat(bob.receivesOne("TAKEN").get(FloorField.SSRC)).contains(carol.ssrc + 1000);
    lab.disregardMessages();
  }

  @Test
  void aRepeatedReleaseIsAcknowledgedAgain() {
    alice.releasesWithAck();
    alice.releasesWithAck();
    alice.receives("ACK", "IDLE", "ACK", "IDLE");
    bob.receives("IDLE");
  }

  @Test
  void answersKeepThePeersFieldIdsAndTrackInfo() {
    TrackInfo track = new TrackInfo(true, "unknown", List.of(42));
    bob.sends(bob.request(1).with(FloorField.TRACK_INFO, track).withFieldIds(FieldIds.LEGACY));
    assertThat(bob.receivesOne("QUEUE_POSITION_INFO 1").get(FloorField.TRACK_INFO)).contains(track);
    bob.releases();
    assertThat(bob.receivesOne("TAKEN alice").fieldIds()).contains(FieldIds.LEGACY);
  }

  @Test
  void aServersMessageFromAClientChangesNothing() {
    assertThat(bob.participant.received(bob.message(FloorMessageType.GRANTED).withAckRequired()))
        .isFalse();
    assertThat(lab.status.talkers()).containsExactly(id("alice"));
  }

  @Test
  void whoeverIsAloneIsRevokedAndThenDenied() {
    bob.participant.leave();
    alice.releases();
    alice.presses(0);
    alice.receives("REVOKE 1", "IDLE", "DENY 3");
  }
}
