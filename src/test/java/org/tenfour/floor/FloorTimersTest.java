package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorLab.STARTS_TALKING;
import static org.tenfour.floor.FloorLab.member;
import static org.tenfour.floor.VoiceVerdict.DISCARD;
import static org.tenfour.floor.VoiceVerdict.FORWARD;
import static org.tenfour.floor.VoiceVerdict.HOLD;

import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab.User;
import org.tenfour.wire.floor.FloorField;

/** Alice holds the floor and has said nothing yet. */
class FloorTimersTest {
  private final FloorLab lab = new FloorLab(Map.of("floor.c7", "3"));
  private final User alice = lab.join(member("alice"), STARTS_TALKING);
  private final User bob = lab.invite(member("bob"));

  @AfterEach
  void nothingIsLeft() {
    lab.floor.close();
    lab.assertNothingElseWasSent();
    assertThat(lab.clock.pending()).isZero();
  }

  @Test
  void t1EndsASilenceWithoutARevoke() {
    alice.speaksFor(6);
    lab.pass(2999);
    bob.receives();
    lab.pass(1);
    alice.receives("IDLE");
    bob.receives("IDLE");
  }

  @Test
  void t2RunsFromTheFirstPacketThenT8T3AndT9Follow() {
    lab.pass(3000);
    alice.speaksFor(29);
    alice.presses(0);
    assertThat(alice.receivesOne("GRANTED").get(FloorField.DURATION)).contains(1);
    alice.speaksFor(1);
    alice.receives("REVOKE 2");
    alice.speaksFor(2);
    alice.receives("REVOKE 2", "REVOKE 2");
    alice.speaksFor(1);
    alice.receives("IDLE");
    bob.receives("IDLE");
    assertThat(alice.speaks()).isEqualTo(DISCARD);

    lab.pass(4999);
    lab.disregardMessages();
    alice.presses(0);
    alice.receives("DENY 4");
    lab.pass(1);
    alice.presses(0);
    assertThat(alice.receivesOne("GRANTED").get(FloorField.DURATION)).contains(30);
    bob.receives("TAKEN alice");
  }

  @Test
  void t3HandsTheFloorToThePreemptorAndT20RepeatsTheGrantUpToC20() {
    bob.presses(10);
    lab.pass(3000);
    alice.receives("REVOKE 4", "REVOKE 4", "REVOKE 4", "TAKEN bob");
    lab.pass(4000);
    bob.receives("GRANTED", "GRANTED", "GRANTED", "IDLE");
    alice.receives("IDLE");
  }

  @Test
  void t7RepeatsIdleUpToC7AndT4ReportsEachQuietPeriod() {
    alice.releases();
    lab.pass(29_999);
    alice.receives("IDLE", "IDLE", "IDLE");
    bob.receives("IDLE", "IDLE", "IDLE");
    assertThat(lab.inactivities).isZero();
    lab.pass(30_001);
    assertThat(lab.inactivities).isEqualTo(2);
  }

  @Test
  void aGrantStopsT4AndT7() {
    alice.releases();
    bob.presses(0);
    lab.pass(3000);
    bob.speaksFor(29);
    bob.receives("IDLE", "GRANTED");
    alice.receives("IDLE", "TAKEN bob");
    assertThat(lab.inactivities).isZero();
  }

  @Test
  void voiceWithoutPermissionIsRevokedUntilTheRelease() {
    assertThat(bob.speaks()).isEqualTo(DISCARD);
    assertThat(bob.speaks()).isEqualTo(DISCARD);
    alice.speaksFor(1);
    bob.releases();
    alice.speaksFor(5);
    bob.receives("REVOKE 3", "REVOKE 3", "TAKEN alice");

    bob.speaks();
    alice.speaksFor(10);
    bob.receives("REVOKE 3", "REVOKE 3", "REVOKE 3");
  }

  @Test
  void theTailOfABurstPassesUntilTheNextTalkerIsHeard() {
    bob.presses(0);
    alice.releases();
    assertThat(alice.speaks()).isEqualTo(FORWARD);
    assertThat(bob.speaks()).isEqualTo(FORWARD);
    assertThat(alice.speaks()).isEqualTo(DISCARD);
    alice.receives("TAKEN bob");
    lab.pass(250);
    alice.speaks();
    alice.receives("REVOKE 3");
    bob.receives("QUEUE_POSITION_INFO 1", "GRANTED");
  }

  @Test
  void voiceOnAnIdleFloorWaitsBrieflyForItsRequest() {
    alice.releases();
    assertThat(bob.speaks()).isEqualTo(HOLD);
    lab.pass(250);
    bob.receives("IDLE", "REVOKE 3");
    assertThat(alice.speaks()).isEqualTo(HOLD);
    alice.presses(0);
    lab.pass(250);
    alice.receives("IDLE", "GRANTED");
    bob.receives("TAKEN alice");
  }
}
