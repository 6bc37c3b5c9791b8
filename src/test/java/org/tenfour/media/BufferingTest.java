package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorEntry.INVITED;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.FloorLab;
import org.tenfour.floor.FloorMode;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.Urgency;
import org.tenfour.media.socket.MediaLoops;
import org.tenfour.wire.rtp.AmrFormat;

/** Alice was answered early, and has said three frames two seconds before anyone joins. */
class BufferingTest {
  private MediaLab lab;
  private Handset alice;

  @BeforeEach
  void talkAlone() throws Exception {
    FloorRules rules = new FloorRules(FloorMode.NORMAL, 1, false, true);
    lab = new MediaLab(MediaLoops.epollAvailable(), Map.of(), Optional.empty(), rules);
    alice = lab.joined("alice", FloorLab.STARTS_TALKING);
    alice.says(1, 2, 3);
    lab.awaitCount("received", 3);
    lab.pass(2000);
  }

  @AfterEach
  void undeploy() {
    lab.close();
  }

  @Test
  void theFirstListenerHearsTheFirstWordAtThePaceOfSpeechAndThenLiveVoice() throws Exception {
    Handset bob = lab.handset("bob", false);
    bob.format = new AmrFormat(104, false);
    lab.join(bob, bob.remote(), INVITED);
    bob.receives("TAKEN alice");
    bob.hears(alice, 1);
    alice.says(4);
    lab.awaitCount("received", 4);
    lab.pass(18);
    assertThat(lab.count("sent")).as("Floor Taken and one frame").isEqualTo(2);
    lab.pass(1);
    bob.hears(alice, 2);
    assertThat(lab.count("sent")).isEqualTo(3);
    lab.pass(38);
    bob.hears(alice, 3, 4);
    alice.says(5);
    bob.hears(alice, 5);
  }

  @Test
  void theFloorStaysTakenUntilAllHasBeenHeard() throws Exception {
    alice.releases();
    alice.receives("IDLE");
    lab.pass(5000);
    Handset bob = lab.joined("bob", INVITED);
    bob.presses(0);
    bob.receives("TAKEN alice", "QUEUE_POSITION_INFO 1");
    lab.pass(38);
    bob.hears(alice, 1, 2, 3);
    bob.receives("GRANTED");
  }

  @Test
  void speechOutlivesItsTalkersLeg() throws Exception {
    alice.leg.close();
    Handset bob = lab.joined("bob", INVITED);
    lab.pass(38);
    bob.hears(alice, 1, 2, 3);
    bob.receives("TAKEN alice", "IDLE");
  }

  @Test
  void anEmergencyDoesNotWaitForTheRest() throws Exception {
    alice.releases();
    alice.receives("IDLE");
    Handset bob = lab.joined("bob", INVITED);
    bob.leg.update(bob.remote(), FloorLab.member("bob", Urgency.EMERGENCY));
    lab.settle();
    bob.presses(0);
    bob.receives("TAKEN alice", "GRANTED");
    lab.awaitDropped("not-permitted", 2);
  }

  @Test
  void tenSecondsAreKept() throws Exception {
    for (int sequence = 4; sequence <= 503; sequence += 50) {
      alice.says(IntStream.range(sequence, sequence + 50).toArray());
      lab.awaitCount("received", sequence + 49);
    }
    lab.awaitDropped("overflow", 3);
    lab.joined("bob", INVITED).hears(alice, 1);
  }
}
