package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorEntry.INVITED;
import static org.tenfour.floor.FloorLab.STARTS_TALKING;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.Outside;
import org.tenfour.floor.FloorLab;

/** Alice holds the floor. A handset behind NAT states the sockets of another, which stay unread. */
@ParameterizedClass(name = "epoll {0}")
@ValueSource(booleans = {true, false})
class AddressesTest {
  private static final byte[] KEEP_ALIVE = {};

  @Parameter boolean epoll;
  private MediaLab lab;
  private Handset alice;

  @BeforeEach
  void deploy() throws Exception {
    lab = new MediaLab(epoll);
    alice = lab.joined("alice", STARTS_TALKING);
  }

  @AfterEach
  void undeploy() {
    if (lab != null) {
      lab.close();
    }
  }

  @Test
  void keepAlivesRevealALegWhichIsThenToldWhatItMissed() throws Exception {
    Handset bob = lab.handset("bob", true);
    RemoteMedia stated = behindNat(bob);
    lab.join(bob, stated, INVITED);
    alice.says(1);
    lab.awaitCount("received", 1);
    bob.toFloorPort(KEEP_ALIVE);
    bob.toVoicePort(KEEP_ALIVE);
    bob.receives("TAKEN alice");
    bob.hears(alice, 1);

    bob.leg.update(stated, FloorLab.member("bob"));
    lab.settle();
    alice.says(2);
    bob.hears(alice, 2);
  }

  @Test
  void aKeepAliveThatBeatsTheJoinCounts() throws Exception {
    Handset bob = lab.handset("bob", true);
    bob.toFloorPort(KEEP_ALIVE);
    bob.toVoicePort(KEEP_ALIVE);
    lab.awaitCount("received", 2);
    lab.join(bob, behindNat(bob), INVITED);
    alice.says(1);
    bob.receives("TAKEN alice");
    bob.hears(alice, 1);
  }

  @Test
  void aLearntLegMovesOnlyForItsOwnSsrc() throws Exception {
    Handset bob = lab.handset("bob", true);
    lab.join(bob, behindNat(bob), INVITED);
    bob.presses(0);
    bob.receives("TAKEN alice", "QUEUE_POSITION_INFO 1");

    Handset neighbour = lab.handset("neighbour", lab.host, bob.leg);
    neighbour.toFloorPort(KEEP_ALIVE);
    neighbour.releases();
    lab.awaitDropped("stranger", 2);
    alice.releases();
    bob.receives("GRANTED");
    bob.says(1);
    alice.hears(bob, 1);

    Handset rebound = lab.handset("bob", lab.host, bob.leg);
    lab.pass(1000);
    rebound.says(2);
    alice.hears(bob, 2);
    rebound.releases();
    rebound.receives("IDLE");
    bob.toVoicePort(KEEP_ALIVE);
    lab.awaitDropped("stranger", 3);
  }

  @Test
  void aListenerWhoseMappingChangesIsFoundByItsRtcp() throws Exception {
    Handset bob = lab.handset("bob", true);
    lab.join(bob, behindNat(bob), INVITED);
    bob.toBothPorts(bob.report());
    lab.awaitCount("received", 2);
    lab.pass(1000);
    Handset rebound = lab.handset("bob", lab.host, bob.leg);
    rebound.toBothPorts(rebound.report());
    lab.awaitCount("learnt", 4);
    alice.says(1);
    rebound.hears(alice, 1);
    rebound.wasToldNothingElse();
  }

  @Test
  void theStatedAddressWinsItsRouteBackAndKeepsIt() throws Exception {
    Handset bob = lab.handset("bob", true);
    lab.join(bob, learning(bob.remote()), INVITED);
    bob.receives("TAKEN alice");
    Handset neighbour = lab.handset("neighbour", lab.host, bob.leg);
    neighbour.toBothPorts(neighbour.report());
    lab.awaitCount("learnt", 2);
    bob.toBothPorts(KEEP_ALIVE);
    lab.awaitCount("learnt", 4);
    bob.receives("TAKEN alice");

    lab.pass(1000);
    neighbour.toBothPorts(neighbour.report());
    lab.awaitDropped("stranger", 2);
    alice.says(1);
    bob.hears(alice, 1);
  }

  @Test
  void anAddressLearntWithoutAnSsrcYieldsToOneWithIt() throws Exception {
    Handset bob = lab.handset("bob", true);
    lab.join(bob, behindNat(bob), INVITED);
    Handset neighbour = lab.handset("neighbour", lab.host, bob.leg);
    neighbour.toBothPorts(KEEP_ALIVE);
    lab.awaitCount("learnt", 2);
    bob.toBothPorts(KEEP_ALIVE);
    lab.awaitDropped("stranger", 2);
    bob.toBothPorts(bob.report());
    lab.awaitCount("learnt", 4);
    bob.receives("TAKEN alice");

    lab.pass(1000);
    neighbour.toBothPorts(neighbour.report());
    lab.awaitDropped("stranger", 4);
    alice.says(1);
    bob.hears(alice, 1);
  }

  @Test
  void theEarlyPacketOfAnotherLegDoesNotReplaceAProvisionalAddress() throws Exception {
    Handset bob = lab.handset("bob", false);
    lab.join(bob, behindNat(bob), INVITED);
    bob.toVoicePort(KEEP_ALIVE);
    Handset carol = lab.handset("carol", false);
    carol.toVoicePort(carol.report());
    lab.awaitCount("received", 2);
    lab.join(carol, behindNat(carol), INVITED);
    alice.says(1);
    bob.hears(alice, 1);
    carol.hears(alice, 1);
  }

  @Test
  void anAddressHeardInTheLastSecondDoesNotMove() throws Exception {
    Handset bob = lab.handset("bob", true);
    lab.join(bob, behindNat(bob), INVITED);
    bob.presses(0);
    bob.receives("TAKEN alice", "QUEUE_POSITION_INFO 1");
    alice.releases();
    bob.receives("GRANTED");
    Handset twin = lab.handset("bob", lab.host, bob.leg);
    for (int i = 1; i <= 2; i++) {
      bob.says(i);
      alice.hears(bob, i);
      lab.pass(999);
      twin.says(9);
      lab.awaitDropped("stranger", i);
    }
    lab.pass(1);
    twin.says(3);
    alice.hears(twin, 3);
  }

  @Test
  void anotherHostAndAMalformedPacketTeachNothing() throws Exception {
    InetAddress elsewhere = InetAddress.getByName("127.0.0.2");
    Outside.require(
        System.getProperty("os.name").equals("Linux")
            || NetworkInterface.getByInetAddress(elsewhere) != null,
        "there is no second loopback address");
    Handset bob = lab.handset("bob", true);
    lab.join(bob, behindNat(bob), INVITED);
    Handset far = lab.handset("bob", elsewhere, bob.leg);
    far.presses(15);
    lab.handset("noise", lab.host, bob.leg).toFloorPort(new byte[] {1, 2, 3});
    lab.awaitDropped("stranger", 2);
    bob.presses(0);
    bob.receives("TAKEN alice", "QUEUE_POSITION_INFO 1");
    far.presses(15);
    lab.awaitDropped("stranger", 3);
    alice.wasToldNothingElse();
  }

  @Test
  void aPacketFromTheStatedAddressFixesIt() throws Exception {
    Handset bob = lab.handset("bob", true);
    lab.join(bob, learning(bob.remote()), INVITED);
    bob.toFloorPort(KEEP_ALIVE);
    lab.handset("neighbour", lab.host, bob.leg).presses(15);
    lab.awaitDropped("stranger", 1);
    bob.receives("TAKEN alice");
    bob.wasToldNothingElse();
  }

  @Test
  void onSharedPortsTwoWaitingLegsOfOneHostCannotBeToldApart() throws Exception {
    Handset bob = lab.handset("bob", false);
    Handset carol = lab.handset("carol", false);
    lab.join(bob, behindNat(bob), INVITED);
    lab.join(carol, behindNat(carol), INVITED);
    bob.toFloorPort(KEEP_ALIVE);
    lab.awaitDropped("stranger", 1);
    carol.leg.close();
    lab.settle();
    bob.toFloorPort(KEEP_ALIVE);
    bob.receives("TAKEN alice");
  }

  @Test
  void withoutLearnFromEvenTheRightSsrcIsAStranger() throws Exception {
    Handset bob = lab.joined("bob", INVITED);
    alice.says(1);
    Handset twin = lab.handset("alice", lab.host, alice.leg);
    twin.says(2);
    twin.releases();
    lab.awaitDropped("stranger", 2);
    alice.says(3);
    bob.hears(alice, 1, 3);
    assertThat(lab.count("learnt")).isZero();
  }

  @Test
  void packetsHeldForALegThatNeverClaimsThemAreBoundedAndCounted() throws Exception {
    Handset ringing = lab.handset("ringing", true);
    for (int i = 0; i < 130; i++) {
      ringing.toVoicePort(KEEP_ALIVE);
    }
    lab.awaitDropped("stranger", 2);
    lab.pass(1000);
    lab.awaitDropped("stranger", 130);
  }

  @Test
  void anAddressStaysWithItsFirstLegUntilThatLeaves() throws Exception {
    Handset bob = lab.joined("bob", INVITED);
    Handset second = lab.handset("second", false);
    lab.join(second, bob.remote(), INVITED);
    alice.says(1, 2);
    bob.hears(alice, 1, 2);
    bob.presses(0);
    bob.receives("TAKEN alice", "QUEUE_POSITION_INFO 1");
    lab.settle();
    assertThat(lab.status.queue()).hasToString("[sip:bob@x.org]");

    bob.leg.close();
    bob.receives("TAKEN alice");
    bob.presses(0);
    bob.receives("QUEUE_POSITION_INFO 1");
    lab.settle();
    assertThat(lab.status.queue()).hasToString("[sip:second@x.org]");
  }

  @Test
  void nothingIsSentToTheServersOwnSockets() throws Exception {
    Handset mirror = lab.handset("mirror", true);
    LocalMedia own = alice.leg.local();
    lab.join(
        mirror,
        new RemoteMedia(
            new InetSocketAddress(lab.host, own.voicePort()),
            new InetSocketAddress(lab.host, own.floorPort()),
            null,
            List.of(mirror.format),
            mirror.format,
            true),
        INVITED);
    alice.says(1);
    lab.awaitDropped("unroutable", 2);
    assertThat(lab.count("sent")).isZero();
  }

  private RemoteMedia behindNat(Handset handset) throws Exception {
    return learning(lab.handset("inside", lab.host, handset.leg).remote());
  }

  private RemoteMedia learning(RemoteMedia media) {
    return new RemoteMedia(
        media.voice(), media.floor(), lab.host, media.sends(), media.receives(), true);
  }
}
