package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.JOINS_TALKING;
import static org.tenfour.floor.FloorLab.STARTS;
import static org.tenfour.floor.FloorLab.STARTS_TALKING;
import static org.tenfour.floor.FloorLab.id;
import static org.tenfour.floor.FloorLab.member;

import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.QueueInfo;

class FloorJoiningTest {
  private final FloorLab lab = new FloorLab(Map.of());

  @AfterEach
  void nothingIsLeft() {
    lab.floor.close();
    lab.assertNothingElseWasSent();
    assertThat(lab.clock.pending()).isZero();
  }

  @Test
  void withoutARequestTheInitiatorHearsNothingAndTheInvitedHearsIdle() {
    assertThat(lab.join(member("alice"), STARTS).outcome).isEqualTo(ImplicitOutcome.NONE);
    lab.join(member("bob"), FloorEntry.INVITED).receives("IDLE");
    lab.pass(30_000);
    assertThat(lab.inactivities).isEqualTo(1);
  }

  @Test
  void aGrantThatMayBeatTheAnswerIsRepeatedUntilVoiceComes() {
    User alice = lab.join(member("alice"), new FloorEntry(FloorEntry.Kind.INITIATES, true, false));
    lab.pass(1000);
    alice.receives("GRANTED", "GRANTED");
    alice.speaksFor(3);
  }

  @Test
  void aReceiveOnlyInitiatorIsDeniedAndLearnsThatTheFloorIsIdle() {
    FloorProfile profile = FloorLab.profile(id("alice"), true, OptionalInt.of(1), true, false);
    User alice = lab.join(profile, STARTS_TALKING);
    assertThat(alice.outcome).isEqualTo(ImplicitOutcome.NONE);
    alice.receives("DENY 5", "IDLE");
  }

  @Test
  void aJoinersRequestIsGrantedWhenTheFloorIsFree() {
    User alice = lab.join(member("alice"), STARTS);
    User bob = lab.join(member("bob"), JOINS_TALKING);
    assertThat(bob.outcome).isEqualTo(ImplicitOutcome.GRANTED);
    bob.receives("GRANTED");
    alice.receives("TAKEN bob");
  }

  @Test
  void aJoinersRequestNeverPreempts() {
    lab.join(member("alice"), STARTS_TALKING);
    User bob = lab.join(member("bob"), JOINS_TALKING);
    assertThat(bob.outcome).isEqualTo(ImplicitOutcome.QUEUED);
    assertThat(
            bob.receives("QUEUE_POSITION_INFO 1", "TAKEN alice").get(0).get(FloorField.QUEUE_INFO))
        .contains(new QueueInfo(1, 9));

    FloorProfile noQueueing = FloorLab.profile(id("c"), false, OptionalInt.of(15), false, false);
    User carol = lab.join(noQueueing, JOINS_TALKING);
    assertThat(carol.outcome).isEqualTo(ImplicitOutcome.NONE);
    carol.receives("TAKEN alice");
  }

  @Test
  void aParticipantWithoutAFloorChannelOnlyListens() {
    User phone = lab.join(member("phone"), STARTS_TALKING, false);
    assertThat(phone.outcome).isEqualTo(ImplicitOutcome.NONE);
    assertThat(phone.speaks()).isEqualTo(VoiceVerdict.DISCARD);
    User bob = lab.invite(member("bob"));
    bob.presses(0);
    bob.receives("GRANTED");
  }
}
