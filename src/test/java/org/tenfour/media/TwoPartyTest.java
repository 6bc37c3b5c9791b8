package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorLab;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.rtp.AmrFormat;

/** The media of private calls and of ambient listening. */
class TwoPartyTest {
  private static final FloorRules DUPLEX =
      FloorRules.FULL_DUPLEX.withHangTime(Duration.ofSeconds(7));

  @Test
  void withoutFloorControlEachHearsTheOtherAtOnce() throws Exception {
    // Only the epoll driver is free of allocation with two senders.
    try (MediaLab lab = new MediaLab(true, Map.of(), Optional.empty(), DUPLEX)) {
      Handset alice = lab.joined("alice", FloorLab.STARTS_TALKING);
      Handset bob = lab.handset("bob", false);
      bob.format = new AmrFormat(101, false);
      lab.join(bob, bob.remote(), FloorEntry.INVITED);

      lab.assertNoAllocation(
          sequence -> {
            alice.says(sequence);
            bob.says(sequence);
            bob.hears(alice, sequence);
            alice.hears(bob, sequence);
          });

      bob.presses(5);
      lab.awaitDropped("ignored", 1);
      assertThat(lab.meters.find("tenfour.floor.sent").counters())
          .isNotEmpty()
          .allMatch(sent -> sent.count() == 0);
      assertThat(lab.status).isEqualTo(FloorStatus.IDLE);
      assertThat(lab.clock.pending()).isEqualTo(1);
    }
  }

  @Test
  void withoutFloorControlOnlySilenceIsInactivity() throws Exception {
    try (MediaLab lab = lab(DUPLEX)) {
      Handset alice = lab.joined("alice", FloorLab.STARTS);
      Handset bob = lab.joined("bob", FloorEntry.INVITED);
      for (int sequence = 1; sequence < 20; sequence++) {
        alice.says(sequence);
        bob.hears(alice, sequence);
        lab.pass(6_900);
      }
      assertThat(lab.inactivities).hasValue(0);

      lab.pass(100);
      assertThat(lab.inactivities).hasValue(1);
    }
  }

  @Test
  void aPartyOnHoldHearsNothingAndTheCallWaitsForIt() throws Exception {
    try (MediaLab lab = lab(DUPLEX)) {
      Handset alice = lab.joined("alice", FloorLab.STARTS);
      Handset bob = lab.joined("bob", FloorEntry.INVITED);
      RemoteMedia open = bob.remote();
      bob.leg.update(
          new RemoteMedia(open.voice(), null, null, open.sends(), open.receives(), false),
          receiveOnly("bob"));
      lab.settle();
      alice.says(1);
      bob.says(1);
      lab.awaitDropped("not-permitted", 1);
      lab.pass(7_000);
      lab.pass(7_000);
      assertThat(lab.inactivities).hasValue(0);

      bob.leg.update(open, FloorLab.member("bob"));
      lab.settle();
      alice.says(2);
      bob.says(2);
      bob.hears(alice, 2);
      alice.hears(bob, 2);
      lab.pass(7_000);
      assertThat(lab.inactivities).hasValue(1);
    }
  }

  @Test
  void aCallsHangTimeIsItsT4() throws Exception {
    try (MediaLab lab = lab(FloorRules.NORMAL.withHangTime(Duration.ofSeconds(7)))) {
      lab.joined("alice", FloorLab.STARTS);
      lab.joined("bob", FloorEntry.INVITED);
      lab.pass(6_999);
      assertThat(lab.inactivities).hasValue(0);
      lab.pass(1);
      assertThat(lab.inactivities).hasValue(1);
    }
  }

  @Test
  void theListenedToHoldsTheFloorUnaskedAndWithoutLimit() throws Exception {
    try (MediaLab lab = lab(FloorRules.AMBIENT)) {
      Handset listener = lab.handset("alice", false);
      listener.leg.join(listener.remote(), receiveOnly("alice"), FloorLab.STARTS, outcome -> {});
      Handset bob = lab.joined("bob", FloorEntry.INVITED);
      bob.receives("GRANTED");
      assertThat(listener.receivesAtLast("TAKEN bob").get(FloorField.PERMISSION_TO_REQUEST))
          .contains(false);

      for (int sequence = 1; sequence < 5; sequence++) {
        bob.says(sequence);
        listener.hears(bob, sequence);
        lab.pass(600_000);
      }
      listener.presses(15);
      listener.receives("DENY 5");
      bob.wasToldNothingElse();
      assertThat(lab.status.talkers()).containsExactly(FloorLab.member("bob").user());
      assertThat(lab.inactivities).hasValue(0);
    }
  }

  private static MediaLab lab(FloorRules rules) throws Exception {
    return new MediaLab(false, Map.of(), Optional.empty(), rules);
  }

  private static FloorProfile receiveOnly(String name) {
    return new FloorProfile(
        FloorLab.member(name).user(),
        false,
        OptionalInt.empty(),
        true,
        false,
        Urgency.NORMAL,
        false,
        List.of(),
        false);
  }
}
