package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.FloorEntry.INVITED;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tenfour.capture.Tshark;
import org.tenfour.floor.FloorLab;
import org.tenfour.floor.FloorMode;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorLocation;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.rtp.AmrFormat;

/** Two talkers at once, on real sockets. */
class SharedFloorTest {
  @ParameterizedTest
  @EnumSource(names = {"DUAL", "MULTI_TALKER"})
  void eachTalkerIsAStreamOfItsOwnEvenIfTheyChoseOneSsrc(FloorMode mode) throws Exception {
    try (MediaLab lab = lab(mode, Optional.empty())) {
      Handset alice = lab.joined("alice", FloorLab.STARTS_TALKING);
      Handset bob = lab.joined("bob", INVITED);
      Handset carol = lab.handset("carol", false);
      carol.format = new AmrFormat(104, false);
      lab.join(carol, carol.remote(), INVITED);
      bob.leg.update(bob.remote(), FloorLab.multiTalker("bob"));
      alice.says(1);
      bob.hears(alice, 1);
      carol.hears(alice, 1);
      lab.settle();
      bob.ssrc = alice.ssrc;
      bob.presses(12);
      bob.receivesAtLast("GRANTED");

      bob.says(1, 2);
      bob.ssrc++;
      carol.hears(bob, 1, 2);
      alice.hears(bob, 1, 2);
      alice.says(2);
      carol.hears(alice, 2);
      bob.hears(alice, 2);
      assertThat(carol.receivesAtLast("TAKEN bob").get(FloorField.SSRC)).contains(bob.ssrc);
    }
  }

  /** Without the lists of SSRCs and of locations, which tshark 4.0 misreads. */
  @Test
  void wiresharkUnderstandsAMultiTalkerCall(@TempDir Path folder) throws Exception {
    assertThat(toListener(FloorMode.MULTI_TALKER, false, folder.resolve("call.pcap")))
        .containsExactly(
            "2|" + 0x1480 + "|sip:alice@x.org|sip:alice@x.org|||||",
            "2|"
                + 0x1480
                + "|sip:bob@x.org|sip:alice@x.org,sip:bob@x.org|sip:chief@x.org,,sip:chief@x.org|||97717|",
            "15|" + 0x1480 + "||sip:bob@x.org||||97717|",
            "5|" + 0x1480 + "|||||||");
  }

  @Test
  void wiresharkUnderstandsADualFloor(@TempDir Path folder) throws Exception {
    assertThat(toListener(FloorMode.DUAL, true, folder.resolve("call.pcap")))
        .containsExactly(
            "2|" + 0x1400 + "|sip:alice@x.org||||||",
            "2|" + 0x1600 + "|sip:bob@x.org||sip:chief@x.org|6|" + 0x400000 + "|97717|",
            "5|" + 0x1600 + "|||||||",
            "2|" + 0x1400 + "|sip:alice@x.org||||||",
            "5|" + 0x1400 + "|||||||");
  }

  /** What Carol is sent while Bob talks beside Alice in an emergency call. */
  private static List<String> toListener(FloorMode mode, boolean located, Path file)
      throws Exception {
    int server;
    int listener;
    try (MediaLab lab = lab(mode, Optional.of(file))) {
      lab.session.setUrgency(Urgency.EMERGENCY);
      Handset alice = lab.joined("alice", FloorLab.STARTS_TALKING);
      Handset bob = lab.joined("bob", INVITED);
      Handset carol = lab.joined("carol", INVITED);
      server = carol.leg.local().floorPort();
      listener = carol.floor.getLocalPort();
      bob.leg.update(bob.remote(), FloorLab.chiefAndMedic("bob", false, located));
      lab.settle();
      bob.sends(
          FloorMessage.of(FloorMessageType.REQUEST, bob.ssrc)
              .with(FloorField.PRIORITY, 12)
              .with(FloorField.LOCATION, new FloorLocation(6, "400000010000")));
      bob.receives("TAKEN alice", "GRANTED");
      bob.releases();
      bob.receivesAtLast("TAKEN alice");
      alice.releases();
      bob.receives("IDLE");
      lab.settle();
    }
    return Tshark.rows(
        file,
        List.of("-dudp.port==" + server + ",rtcp"),
        "udp.dstport == " + listener,
        "rtcp.app.subtype",
        "rtcp.app_data.mcptt.floor_ind",
        "rtcp.mcptt.granted_partys_id",
        "rtcp.app_data.mcptt.user_id",
        "rtcp.mcptt.func_alias",
        "rtcp.app_data.mcptt.loc_type",
        "rtcp.app_data.mcptt.lat",
        "rtcp.app_data.mcptt.rtcp",
        "_ws.expert");
  }

  private static MediaLab lab(FloorMode mode, Optional<Path> pcap) throws Exception {
    return new MediaLab(false, Map.of(), pcap, new FloorRules(mode, 2, false, false));
  }
}
