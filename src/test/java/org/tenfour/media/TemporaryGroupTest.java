package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.tenfour.floor.FloorEntry.INVITED;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Outside;
import org.tenfour.capture.Tshark;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorLab;
import org.tenfour.floor.FloorMode;
import org.tenfour.floor.FloorRules;
import org.tenfour.media.socket.MediaLoops;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.rtp.AmrFormat;

/** The lab's own call is the temporary group's, and others are linked to it on real sockets. */
class TemporaryGroupTest {
  private final List<MediaSession> constituents = new ArrayList<>();
  private MediaLab lab;

  private record Linked(MediaLeg trunk, MediaLeg uplink, List<FloorMessage> talkers) {}

  @AfterEach
  void leavesNothing() {
    if (lab != null) {
      constituents.forEach(MediaSession::close);
      lab.close();
      lab = null;
    }
  }

  @Test
  void twoCallsMergeInMidSentenceAndSplitAgain() throws Exception {
    lab = new MediaLab(MediaLoops.epollAvailable());
    MediaSession fire = open(FloorRules.NORMAL);
    MediaSession police = open(FloorRules.NORMAL);
    Handset alice = member(fire, "alice", FloorLab.STARTS_TALKING);
    Handset bob = member(fire, "bob", INVITED);
    Handset carol = member(police, "carol", INVITED);
    carol.format = new AmrFormat(104, false);
    carol.leg.update(carol.remote(), FloorLab.member("carol"));
    alice.says(1, 2);
    bob.hears(alice, 1, 2);

    Linked ofFire = link(fire);
    assertThat(ofFire.talkers())
        .map(one -> one.get(FloorField.USER_ID).orElseThrow())
        .containsExactly("sip:alice@x.org");
    ofFire.talkers().forEach(ofFire.trunk()::receive);
    link(police);
    carol.receives("IDLE", "TAKEN alice");
    carol.hears(alice, 1, 2);
    alice.says(3);
    bob.hears(alice, 3);
    carol.hears(alice, 3);
    alice.wasToldNothingElse();

    carol.presses(1);
    carol.receives("QUEUE_POSITION_INFO 1");
    alice.releases();
    carol.receives("GRANTED");
    bob.receives("TAKEN alice", "TAKEN carol");
    carol.says(1);
    alice.hears(carol, 1);
    bob.hears(carol, 1);

    ofFire.uplink().close();
    ofFire.trunk().close();
    bob.receives("IDLE");
    bob.presses(1);
    bob.receives("GRANTED");
    carol.says(2);
    bob.says(7);
    alice.hears(bob, 7);
  }

  @Test
  void bufferedSpeechWaitsForTheGrantAndTheReleaseForTheSpeech() throws Exception {
    lab = new MediaLab(MediaLoops.epollAvailable());
    Handset tom = lab.joined("tom", INVITED);
    MediaSession fire = open(new FloorRules(FloorMode.NORMAL, 1, false, true));
    Handset alice = member(fire, "alice", FloorLab.STARTS_TALKING);
    alice.says(1, 2, 3);
    lab.awaitCount("received", 3);
    alice.releases();
    alice.receives("IDLE");
    lab.pass(2000);
    link(fire);
    tom.hears(alice, 1);
    tom.receives("IDLE", "TAKEN alice");
    tom.wasToldNothingElse();
    lab.pass(38);
    tom.hears(alice, 2, 3);
    tom.receives("IDLE");
  }

  @Test
  void aSilentPartnerIsReportedAndGetsNoVoice() throws Exception {
    lab = new MediaLab(MediaLoops.epollAvailable());
    Handset alice = lab.joined("alice", INVITED);
    Handset bob = lab.joined("bob", INVITED);
    Handset partner = lab.handset("partner", true);
    partner.leg.joinAsUplink(partner.remote(), talkers -> {});
    lab.settle();
    alice.presses(1);
    for (int i = 0; i < 4; i++) {
      partner.receives("REQUEST");
      lab.pass(375);
    }
    await().until(() -> lab.uplinksLost.get() == 1);
    alice.receives("IDLE", "GRANTED");
    double sent = lab.count("sent");
    partner.says(1);
    lab.awaitDropped("not-permitted", 1);
    alice.says(1);
    bob.hears(alice, 1);
    lab.settle();
    assertThat(lab.count("sent")).isEqualTo(sent + 1);
  }

  @Test
  void aPacketCrossesTwoLinksWithoutAllocation() throws Exception {
    Outside.require(MediaLoops.epollAvailable(), "epoll is not available");
    lab = new MediaLab(true);
    Handset alice = member(open(FloorRules.NORMAL), "alice", FloorLab.STARTS_TALKING);
    Handset carol = member(open(FloorRules.NORMAL), "carol", INVITED);
    for (MediaSession session : constituents) {
      link(session);
    }
    carol.receivesAtLast("TAKEN alice");
    lab.assertNoAllocation(
        sequence -> {
          alice.says(sequence);
          carol.hears(alice, sequence);
        });
  }

  @Test
  void wiresharkDecodesTrackInfo(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("link.pcap");
    lab = new MediaLab(false, Map.of(), Optional.of(file));
    MediaSession fire = open(FloorRules.NORMAL);
    Handset alice = member(fire, "alice", INVITED);
    int port = link(fire).trunk().local().floorPort();
    alice.presses(3);
    alice.receives("IDLE", "GRANTED");
    alice.releases();
    alice.receives("IDLE");
    leavesNothing();

    List<String> options = List.of("-dudp.port==" + port + ",rtcp");
    String tracked = "udp.port==" + port + " && (rtcp.mcptt.participant_type || _ws.expert)";
    String[] fields = {
      "rtcp.app.subtype",
      "rtcp.app_data.mcptt.queueing_cap",
      "rtcp.mcptt.participant_type",
      "rtcp.app_data.mcptt.user_id",
      "_ws.expert"
    };
    // Both ends capture each packet.
    assertThat(Tshark.rows(file, options, tracked, fields).stream().distinct())
        .containsExactly(
            "0|1|unknown|sip:alice@x.org|",
            "1|1|unknown||",
            "2|1|unknown||",
            "20|1|unknown||",
            "10|1|unknown||");
    assertThat(
            Tshark.rows(file, options, tracked, "rtcp.app_data.mcptt.floor_participant_ref")
                .stream()
                .distinct())
        .singleElement()
        .asString()
        .matches("\\d+");
  }

  private MediaSession open(FloorRules rules) throws Exception {
    MediaSession session = lab.deployment.connections().open(rules, lab);
    constituents.add(session);
    return session;
  }

  private Handset member(MediaSession session, String name, FloorEntry entry) throws Exception {
    Handset handset = lab.handset(name, lab.host, session.addLeg(false));
    lab.join(handset, handset.remote(), entry);
    return handset;
  }

  private Linked link(MediaSession constituent) throws Exception {
    MediaConnectionFactory media = lab.deployment.connections();
    MediaLeg trunk = lab.session.addLeg(true);
    MediaLeg uplink = constituent.addLeg(true);
    CompletableFuture<List<FloorMessage>> talkers = new CompletableFuture<>();
    trunk.joinAsTrunk(media.addressOf(uplink.local()));
    uplink.joinAsUplink(media.addressOf(trunk.local()), talkers::complete);
    return new Linked(trunk, uplink, talkers.get(20, TimeUnit.SECONDS));
  }
}
