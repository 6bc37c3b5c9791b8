package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorEntry.INVITED;
import static org.tenfour.floor.FloorLab.STARTS;
import static org.tenfour.floor.FloorLab.STARTS_TALKING;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorLab;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.rtp.AmrFormat;

@ParameterizedClass(name = "epoll {0}")
@ValueSource(booleans = {true, false})
class VoiceTest {
  @Parameter boolean epoll;
  private MediaLab lab;

  @BeforeEach
  void deploy() throws Exception {
    lab = new MediaLab(epoll);
  }

  @AfterEach
  void undeploy() {
    if (lab != null) {
      lab.close();
    }
  }

  @Test
  void eachLegHearsTheFloorHolderAloneInItsOwnFormat() throws Exception {
    Handset alice = lab.joined("alice", STARTS_TALKING);
    Handset bob = lab.joined("bob", INVITED);
    Handset carol = lab.handset("carol", true);
    Handset dave = lab.handset("dave", false);
    Handset erin = lab.handset("erin", false);
    carol.format = new AmrFormat(104, false);
    dave.format = new AmrFormat(99, true);
    erin.format = new AmrFormat(97, false);
    for (Handset one : List.of(carol, dave, erin)) {
      lab.join(one, one.remote(), INVITED);
    }
    assertThat(bob.leg.local()).isEqualTo(alice.leg.local()).isNotEqualTo(carol.leg.local());

    bob.says(9);
    bob.receives("TAKEN alice", "REVOKE 3");
    alice.says(1, 2);
    for (Handset one : List.of(bob, carol, dave, erin)) {
      one.hears(alice, 1, 2);
    }
    alice.releases();
    carol.receives("TAKEN alice", "IDLE");
    carol.presses(0);
    carol.receives("GRANTED");
    carol.says(1);
    for (Handset one : List.of(alice, bob, dave, erin)) {
      one.hears(carol, 1);
    }
    lab.awaitDropped("not-permitted", 1);
  }

  @Test
  void aLegOnHoldHearsNothingUntilItResumes() throws Exception {
    Handset alice = lab.joined("alice", STARTS_TALKING);
    Handset bob = lab.joined("bob", INVITED);
    RemoteMedia live = bob.remote();
    bob.leg.update(
        new RemoteMedia(live.voice(), live.floor(), null, List.of(bob.format), bob.format, false),
        FloorLab.member("bob"));
    lab.settle();
    alice.says(1);
    lab.awaitCount("received", 1);
    bob.leg.update(live, FloorLab.member("bob"));
    lab.settle();
    alice.says(2);
    bob.hears(alice, 2);
  }

  @Test
  void theTailAfterAReleaseIsHeardAndDrawsNoRevoke() throws Exception {
    Handset alice = lab.joined("alice", STARTS_TALKING);
    Handset bob = lab.joined("bob", INVITED);
    alice.releases();
    alice.receives("IDLE");
    lab.pass(249);
    alice.says(1, 2);
    bob.hears(alice, 1, 2);
    alice.wasToldNothingElse();

    lab.pass(1);
    alice.says(3);
    lab.awaitCount("received", 5);
    lab.pass(250);
    alice.receives("REVOKE 3");
    lab.awaitDropped("not-permitted", 1);
  }

  @Test
  void voiceThatIsReadBeforeItsRequestIsHeard() throws Exception {
    Handset alice = lab.joined("alice", STARTS);
    Handset bob = lab.joined("bob", INVITED);
    alice.says(1, 2);
    lab.awaitCount("received", 2);
    alice.presses(0);
    alice.says(3);
    bob.hears(alice, 1, 2, 3);
    lab.pass(250);
    alice.receives("GRANTED");
    alice.wasToldNothingElse();
  }

  @Test
  void voiceThatIsReadBeforeTheJoinIsHeard() throws Exception {
    Handset alice = lab.handset("alice", false);
    alice.says(1, 2);
    lab.awaitCount("received", 2);
    lab.join(alice, alice.remote(), STARTS_TALKING);
    lab.joined("bob", INVITED).hears(alice, 1, 2);
    lab.awaitDropped("stranger", 0);
  }

  @Test
  void onlyTheInvitedWhoAreUnderASecondLateGetTheFirstBurstFromItsStart() throws Exception {
    Handset alice = lab.joined("alice", STARTS_TALKING);
    alice.says(1, 2);
    lab.awaitCount("received", 2);
    lab.pass(999);
    Handset bob = lab.handset("bob", false);
    bob.format = new AmrFormat(104, false);
    lab.join(bob, bob.remote(), INVITED);
    Handset caller = lab.joined("caller", new FloorEntry(FloorEntry.Kind.JOINS, false, false));
    lab.pass(1);
    Handset late = lab.joined("late", INVITED);
    alice.says(3);
    bob.hears(alice, 1, 2, 3);
    caller.hears(alice, 3);
    late.hears(alice, 3);
  }

  @Test
  void whatIsNotVoiceIsDroppedWithoutARevoke() throws Exception {
    Handset alice = lab.joined("alice", STARTS_TALKING);
    Handset bob = lab.joined("bob", INVITED);
    String stun = "000100002112a442" + "00".repeat(12);
    for (Handset one : List.of(alice, bob)) {
      for (String hex :
          List.of("", "0d0a", stun, "80c9000111111111", "80610001" + "00".repeat(8))) {
        one.toVoicePort(HexFormat.of().parseHex(hex));
      }
      one.toVoicePort(one.packet(7, new AmrFormat(101, true)));
      one.toVoicePort(Arrays.copyOf(one.packet(7, one.format), 20));
      one.toVoicePort(Arrays.copyOf(one.packet(7, one.format), 3000));
      one.toFloorPort(HexFormat.of().parseHex("80cc0009111111114d435054"));
    }
    bob.toVoicePort(HexFormat.of().parseHex("80610001" + "00".repeat(8) + "f07c"));
    lab.awaitDropped("ignored", 13);
    lab.awaitDropped("malformed", 6);
    alice.says(1);
    bob.hears(alice, 1);
    bob.receives("TAKEN alice");
    bob.wasToldNothingElse();
  }

  @Test
  void floorMessagesOverTheLimitAreDroppedForThatLegOnly() throws Exception {
    Handset alice = lab.joined("alice", STARTS);
    Handset bob = lab.joined("bob", INVITED);
    FloorMessage[] hundred = new FloorMessage[100];
    Arrays.fill(hundred, FloorMessage.of(FloorMessageType.ACK, alice.ssrc));
    for (int i = 0; i < 5; i++) {
      alice.sends(hundred);
    }
    alice.presses(0);
    lab.awaitDropped("rate", 1);
    bob.presses(0);
    bob.receives("IDLE", "GRANTED");
    lab.pass(10);
    alice.presses(0);
    alice.receives("TAKEN bob", "QUEUE_POSITION_INFO 1");
  }

  @Test
  void timersRunOnTheInjectedClockAndReachCallControl() throws Exception {
    Handset alice = lab.joined("alice", STARTS_TALKING);
    assertThat(lab.status.talkers()).hasToString("[sip:alice@x.org]");
    lab.pass(4000);
    alice.receives("IDLE");
    assertThat(lab.status.talkers()).isEmpty();
    lab.pass(30_000);
    assertThat(lab.inactivities).hasValue(1);
  }
}
