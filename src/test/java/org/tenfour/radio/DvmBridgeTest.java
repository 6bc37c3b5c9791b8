package org.tenfour.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.audio.Signals;
import org.tenfour.lab.Call;
import org.tenfour.lab.DvmPeer;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Port;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Voice;

/** P25 and DMR radios in a call with handsets, over a dvmbridge link. */
@ArquillianTest
class DvmBridgeTest extends InContainer {
  private static final int TALKGROUP = 0x01_02_03;
  private static final int ENGINE = 3_100_001;
  private static final int LADDER = 16_777_215;
  private static final int FRAMES = 51;

  private final Ue alice = user("alice");
  private final DvmPeer bridge = closing(new DvmPeer());
  private final String link = unique("p25");
  private final String engine = unique("engine");
  private final String ladder = unique("ladder");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h");
  }

  private void connect(String handsets) {
    putGroup(group, "", member(alice), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    radioLink(
        link,
        bridge.fields()
            + handsets
            + "'talkgroups':[{'talkgroup':%d,'group':'%s'}],'units':[{'unit':%d,'user':'%s'},{'unit':%d,'user':'%s'}]"
                .formatted(TALKGROUP, Lab.id(group), ENGINE, engine, LADDER, ladder));
  }

  private void aliceHears(String talker) {
    assertThat(alice.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(Lab.id(talker));
    Voice.assertSame(Voice.narrow(), Voice.hear(alice, FRAMES));
    alice.await(Floor.IDLE);
  }

  private void aliceIsHeardAs(int unit) {
    Voice.say(alice, Voice.wide());
    alice.send(Floor.of(Floor.RELEASE));
    List<DvmPeer.Frame> frames = Stream.generate(bridge::receive).limit(FRAMES).toList();
    assertThat(frames).map(DvmPeer.Frame::talkgroup).containsOnly(TALKGROUP);
    assertThat(frames).map(DvmPeer.Frame::unit).containsOnly(unit);
    Voice.assertSame(
        Voice.narrow(), Signals.join(frames.stream().map(DvmPeer.Frame::samples).toList()));
  }

  private String status() {
    return lab.get("radio-links/" + link);
  }

  @Test
  void speechAndUnitIdsPassBothWays() {
    connect("'handsets':[{'unit':7654321,'user':'" + alice.name + "'}],");
    bridge.transmit(TALKGROUP, ENGINE, Voice.narrow());
    Call call = alice.accept();
    aliceHears(engine);
    alice.send(Floor.request(0));
    alice.await(Floor.GRANTED);
    aliceIsHeardAs(7_654_321);
    call.hangUp();
  }

  @Test
  void aHandsetWithoutANumberLeavesTheSourceToTheBridge() {
    connect("");
    Call call = alice.answered(alice.link.send(alice.inviteRequest(group)));
    aliceIsHeardAs(0);
    call.hangUp();
  }

  @Test
  void talkersBackToBackAreEachHeardWholeUnderTheirOwnNames() {
    connect("");
    short[] speech = Voice.narrow();
    bridge.transmit(TALKGROUP, ENGINE, speech);
    bridge.transmit(TALKGROUP, LADDER, speech);
    Call call = alice.accept();
    aliceHears(engine);
    aliceHears(ladder);
    assertThat(status()).doesNotContain("doubled", "lost-end");
    call.hangUp();
  }

  @Test
  void framesWithoutIdsAreHeardAsTheLink() {
    connect("");
    bridge.transmitWithoutIds(Voice.narrow());
    Call call = alice.accept();
    aliceHears(link);
    call.hangUp();
  }

  @Test
  void strangersMalformedPacketsAndOtherTalkgroupsAreCountedAndNotHeard() {
    connect("");
    byte[] good = DvmPeer.packet(TALKGROUP, ENGINE, Voice.narrow(), 0);
    try (Port stranger = new Port("127.0.0.1")) {
      stranger.send(good, bridge.serverPort);
    }
    List<byte[]> malformed =
        List.of(
            new byte[3],
            new byte[4],
            Arrays.copyOf(good, 200),
            Arrays.copyOf(good, 328),
            Arrays.copyOf(good, 333),
            new byte[] {0, 0, 0, 1, 7},
            // The bridge's RTP framing, which is as long, and its USRP framing.
            ByteBuffer.allocate(332).putInt(0x8000_0001).array(),
            ByteBuffer.allocate(352).putInt(0x5553_5250).array(),
            DvmPeer.packet(1 << 24, ENGINE, new short[160], 0));
    malformed.forEach(bridge::send);
    bridge.send(DvmPeer.packet(TALKGROUP + 1, ENGINE, Voice.narrow(), 0));
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(status())
                    .contains(
                        "\"stranger\":1",
                        "\"malformed\":" + malformed.size(),
                        "\"unknown-talkgroup\":1"));
    alice.expectSilence();
  }

  @Test
  void aSecondTalkgroupIsRefused() {
    assertThatThrownBy(
            () ->
                lab.put(
                    "radio-links/" + link,
                    "{"
                        + bridge.fields()
                        + "'talkgroups':[{'talkgroup':1,'group':'a'},{'talkgroup':2,'group':'b'}]}"))
        .hasMessageContaining("a dvmbridge serves one talkgroup");
  }
}
