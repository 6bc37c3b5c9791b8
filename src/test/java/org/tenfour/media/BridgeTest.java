package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.Outside;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorLab;
import org.tenfour.media.socket.MediaLoops;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.RejectCause;
import org.tenfour.wire.rtp.AmrFormat;

/** Alice is near, and a partner's controlling function, with another packing, is far. */
class BridgeTest {
  private MediaLab lab;
  private MediaBridge bridge;
  private Handset alice;
  private Handset partner;

  @BeforeEach
  void open() throws Exception {
    lab = new MediaLab(MediaLoops.epollAvailable());
    bridge = lab.deployment.connections().openBridge();
    alice = lab.handset("alice", lab.host, bridge.near());
    partner = lab.handset("partner", lab.host, bridge.far());
    partner.format = new AmrFormat(104, false);
  }

  @AfterEach
  void leavesNothing() {
    bridge.close();
    bridge.close();
    lab.close();
  }

  @Test
  void voiceIsRepackedAndFloorPacketsPassUnchangedEvenOfALaterRelease() throws Exception {
    connect();
    alice.says(1, 2);
    partner.hears(alice, 1, 2);
    partner.says(7);
    alice.hears(partner, 7);

    for (String hex :
        List.of("90cc0003111111114d4350546302abcd", "8bcc0003111111114d43505418028000")) {
      byte[] octets = HexFormat.of().parseHex(hex);
      alice.toFloorPort(octets);
      assertThat(partner.nextOnFloor()).isEqualTo(octets);
      partner.toFloorPort(octets);
      assertThat(alice.nextOnFloor()).isEqualTo(octets);
    }
  }

  @Test
  void earlySpeechIsPacedAndItsReleaseWaitsBehindIt() throws Exception {
    talkEarly();
    CompletableFuture<Void> drained = bridge.drained().toCompletableFuture();
    lab.pass(3000);
    bridge.connectFar(partner.remote());
    partner.hears(alice, 1);
    lab.pass(37);
    partner.hears(alice, 2);
    assertThat(lab.count("sent")).isEqualTo(2);
    assertThat(drained).isNotDone();

    partner.sends(FloorMessage.of(FloorMessageType.GRANTED, 5));
    alice.receives("GRANTED");
    lab.pass(1);
    partner.hears(alice, 3);
    partner.receives("RELEASE");
    drained.get(20, TimeUnit.SECONDS);
    alice.presses(1);
    partner.receives("REQUEST");
  }

  @Test
  void whatTheFarSideSendsWaitsForTheParticipantsAnswer() throws Exception {
    partner.sends(FloorMessage.of(FloorMessageType.TAKEN, 5));
    lab.awaitCount("received", 1);
    bridge.connectFar(partner.remote());
    partner.says(1);
    lab.awaitCount("received", 2);
    lab.pass(5000);
    bridge.connectNear(alice.remote());
    alice.receives("TAKEN");
    alice.hears(partner, 1);
  }

  @Test
  void aWithdrawnGrantDropsTheSpeechButNotTheRelease() throws Exception {
    talkEarly();
    bridge.withdrawGrant();
    bridge.connectFar(partner.remote());
    alice.receives("REVOKE 4");
    partner.receives("RELEASE");
    lab.awaitDropped("not-permitted", 3);
    bridge.drained().toCompletableFuture().get(20, TimeUnit.SECONDS);
    alice.says(9);
    partner.hears(alice, 9);
  }

  @Test
  void aRevokeFromAfarEndsThePlayout() throws Exception {
    talkEarly();
    bridge.connectFar(partner.remote());
    partner.hears(alice, 1);
    partner.sends(
        FloorMessage.of(FloorMessageType.REVOKE, 5)
            .with(FloorField.REJECT_CAUSE, RejectCause.REVOKE_PREEMPTED));
    alice.receives("REVOKE 4");
    partner.receives("RELEASE");
    lab.awaitDropped("not-permitted", 2);
  }

  @Test
  void whatWaitsIsBoundedAndClosingEndsTheWait() throws Exception {
    bridge.connectNear(alice.remote());
    lab.settle();
    for (int sent = 1; sent <= 502; sent++) {
      alice.says(sent);
      if (sent <= 131) {
        alice.releases();
      }
      if (sent % 50 == 2) {
        lab.awaitCount("received", sent + Math.min(sent, 131));
      }
    }
    lab.awaitDropped("overflow", 2 + 3);
    CompletableFuture<Void> drained = bridge.drained().toCompletableFuture();
    bridge.close();
    drained.get(20, TimeUnit.SECONDS);
  }

  @Test
  void aParticipantBehindNatIsLearntAndToldWhatItMissed() throws Exception {
    Handset stated = lab.handset("inside", lab.host, bridge.near());
    RemoteMedia sdp = stated.remote();
    bridge.connectNear(
        new RemoteMedia(sdp.voice(), sdp.floor(), lab.host, sdp.sends(), sdp.receives(), true));
    bridge.connectFar(partner.remote());
    partner.sends(FloorMessage.of(FloorMessageType.TAKEN, 5));
    partner.says(1);
    stated.receives("TAKEN");
    stated.hears(partner, 1);

    alice.toBothPorts(alice.report());
    alice.receives("TAKEN");
    alice.hears(partner, 1);
    lab.awaitDropped("ignored", 2);
  }

  @Test
  void strangersAndRubbishDoNotPass() throws Exception {
    connect();
    for (LocalMedia ports : List.of(bridge.near(), bridge.far())) {
      Handset stranger = lab.handset("stranger", lab.host, ports);
      stranger.says(1);
      stranger.presses(1);
    }
    alice.toBothPorts(new byte[] {1, 2, 3, 4, 5});
    lab.awaitDropped("stranger", 4);
    lab.awaitDropped("malformed", 2);
    assertThat(lab.count("sent")).isZero();
  }

  @Test
  void aLaterOfferMovesASideOrPutsItOnHold() throws Exception {
    connect();
    Handset moved = lab.handset("moved", lab.host, bridge.near());
    RemoteMedia sdp = moved.remote();
    bridge.connectNear(
        new RemoteMedia(sdp.voice(), sdp.floor(), null, sdp.sends(), sdp.receives(), false));
    lab.settle();
    partner.says(1);
    lab.awaitCount("received", 1);
    bridge.connectNear(sdp);
    lab.settle();
    partner.says(2);
    moved.hears(partner, 2);
  }

  @Test
  void anSdpThatNamesOurOwnPortMakesNoLoop() throws Exception {
    InetSocketAddress own = new InetSocketAddress(lab.host, bridge.near().voicePort());
    bridge.connectNear(alice.remote());
    bridge.connectFar(new RemoteMedia(own, own, null, List.of(alice.format), alice.format, true));
    alice.says(1);
    lab.awaitDropped("unroutable", 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "127.0.0.3"})
  void ownPortsAreReachedWhateverIsAdvertised(String bind) throws Exception {
    Map<String, String> settings = Map.of("bind", bind, "advertise", "127.0.0.9");
    try (MediaLab other = new MediaLab(false, settings, Optional.empty());
        MediaBridge hop = other.deployment.connections().openBridge();
        Handset carol = new Handset("carol", lab.host, InetAddress.getByName(bind))) {
      MediaConnectionFactory media = other.deployment.connections();
      carol.ports = hop.near();
      hop.connectNear(carol.remote());
      MediaLeg leg = other.session.addLeg(true);
      hop.connectFar(media.addressOf(leg.local()));
      leg.join(media.addressOf(hop.far()), FloorLab.member("carol"), FloorEntry.INVITED, any -> {});
      carol.receives("IDLE");
      carol.presses(1);
      carol.receives("DENY 3");
    }
  }

  @Test
  void aBridgeThatLacksPortsKeepsNone() throws Exception {
    try (MediaLab small =
        new MediaLab(false, Map.of("media.ports", "32100-32105"), Optional.empty())) {
      assertThatThrownBy(() -> small.deployment.connections().openBridge())
          .isInstanceOf(MediaUnavailableException.class)
          .hasMessageContaining("no media port is free");
    }
  }

  @Test
  void aPacketCrossesWithoutAllocation() throws Exception {
    Outside.require(MediaLoops.epollAvailable(), "epoll is not available");
    connect();
    lab.assertNoAllocation(
        sequence -> {
          alice.says(sequence);
          partner.says(sequence);
          partner.hears(alice, sequence);
          alice.hears(partner, sequence);
        });
  }

  private void connect() throws Exception {
    bridge.connectNear(alice.remote());
    bridge.connectFar(partner.remote());
    lab.settle();
  }

  private void talkEarly() throws Exception {
    bridge.connectNear(alice.remote());
    lab.settle();
    alice.says(1, 2, 3);
    lab.awaitCount("received", 3);
    alice.releases();
    lab.awaitCount("received", 4);
  }
}
