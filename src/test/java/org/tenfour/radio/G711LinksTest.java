package org.tenfour.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.lab.RtpPeer.PCMA;
import static org.tenfour.lab.RtpPeer.PCMU;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Port;
import org.tenfour.lab.RtpPeer;
import org.tenfour.lab.Sip;
import org.tenfour.lab.SipBridge;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Voice;

/** Radios behind plain RTP and SIP links, in a call with a handset. */
@ArquillianTest
class G711LinksTest extends InContainer {
  private static final String SDP = "application/sdp";
  private static final int FRAMES = 51;

  /** What VOX keeps of the time before the speech. */
  private static final int LOOK_BACK_FRAMES = 5;

  private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

  private final Ue alice = user("alice");
  private final String link = unique("hilltop");
  private final RtpPeer rtp = new RtpPeer();

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h");
  }

  private void connect(String fields) {
    putGroup(group, "", member(alice), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    radioLink(link, fields + "'talkgroups':[{'talkgroup':9,'group':'%s'}]".formatted(group));
  }

  private void awaitStatus(String... texts) {
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(lab.get("radio-links/" + link))
                    .contains(Stream.of(texts).map(text -> text.replace('\'', '"')).toList()));
  }

  private void awaitUp() {
    awaitStatus("'state':'up'", "'affiliated':true");
  }

  private void awaitDown(String cause) {
    awaitStatus("'state':'down'", cause);
  }

  private void assertNoFault() {
    assertThat(lab.get("radio-links/" + link))
        .doesNotContainPattern(
            "\"(malformed|stranger|doubled|lost-end|squelch-tail|denied)\":[1-9]");
  }

  /** The radio starts a call, and the handset answers it with speech of its own. */
  private void converse(
      Consumer<byte[]> send, Supplier<byte[]> receive, boolean vox, int typeSent, int typeHeard) {
    rtp.packets(
            typeSent, vox ? RtpPeer.amidSilence(Voice.narrow()) : Voice.narrow(), vox ? 480 : 160)
        .forEach(send);
    Call call = alice.accept();
    assertThat(alice.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(Lab.id(link));
    int early = vox ? LOOK_BACK_FRAMES : 0;
    short[] heard = Voice.hear(alice, early + FRAMES);
    Voice.assertSame(Voice.narrow(), Arrays.copyOfRange(heard, early * 160, heard.length));
    alice.await(Floor.IDLE);
    alice.send(Floor.request(0));
    alice.await(Floor.GRANTED);
    aliceSpeaks();
    Voice.assertSame(Voice.narrow(), RtpPeer.hear(receive, typeHeard, FRAMES));
    assertNoFault();
    call.hangUp();
  }

  private void converse(Port port, int serverPort, boolean vox, int typeSent, int typeHeard) {
    converse(packet -> port.send(packet, serverPort), port::receive, vox, typeSent, typeHeard);
  }

  private void aliceSpeaks() {
    Voice.say(alice, Voice.wide());
    alice.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.IDLE);
  }

  private int connectRtp(Port gateway, String fields) {
    int serverPort = ServerProcess.freePort();
    connect(
        fields
            + "'type':'rtp','listen':'127.0.0.1:%d','peer':'127.0.0.1:%d',"
                .formatted(serverPort, gateway.number()));
    return serverPort;
  }

  private SipBridge dialled(String transport, String fields) {
    SipBridge bridge = closing(new SipBridge(lab, transport));
    connect(bridge.fields() + fields + "'dial':'ch{talkgroup}',");
    return bridge;
  }

  private void answerNextCall(SipBridge bridge) {
    bridge.accept(bridge.expect("INVITE sip:ch9@127.0.0.1:" + bridge.sipPort), bridge.sdp("0"));
    awaitUp();
  }

  @Test
  void rtpKeyedByPacketsTakesEitherLaw() {
    Port gateway = closing(new Port("127.0.0.1"));
    converse(gateway, connectRtp(gateway, ""), false, PCMA, PCMU);
  }

  @Test
  void rtpKeyedByVox() {
    Port gateway = closing(new Port("127.0.0.1"));
    converse(gateway, connectRtp(gateway, "'keying':'vox','codec':'pcma',"), true, PCMU, PCMA);
  }

  @Test
  void rtpFromStrangersIsCountedAndNotHeard() {
    Port gateway = closing(new Port("127.0.0.1"));
    int serverPort = connectRtp(gateway, "");
    byte[] speech = rtp.packets(PCMU, Voice.narrow(), 160).get(0);
    closing(new Port("127.0.0.1")).send(speech, serverPort);
    closing(new Port("127.0.0.2")).send(speech, serverPort);
    gateway.send(new byte[40], serverPort);
    awaitStatus("'stranger':2", "'malformed':1");
    alice.expectSilence();
  }

  /**
   * Our own packets come back from a listed source, so only their SSRC keeps them from keying the
   * radio.
   */
  @Test
  void multicastHearsItsSourcesAndNotItself() throws IOException {
    InetSocketAddress channel = new InetSocketAddress("239.255.10.4", ServerProcess.freePort());
    NetworkInterface loopback = NetworkInterface.getByInetAddress(InetAddress.getLoopbackAddress());
    connect(
        "'type':'rtp','listen':'239.255.10.4:%d','sources':['127.0.0.1'],'ttl':0,"
            .formatted(channel.getPort()));
    awaitUp();
    MulticastSocket listener = closing(new MulticastSocket(channel));
    listener.joinGroup(channel, loopback);
    listener.setSoTimeout((int) Lab.PATIENCE.toMillis());
    MulticastSocket talker = multicastFrom("127.0.0.1", loopback);
    converse(
        packet -> send(talker, packet, channel),
        () -> receiveFrom(channel.getPort(), listener),
        false,
        PCMU,
        PCMU);
    send(multicastFrom("127.0.0.2", loopback), rtp.packet(PCMU, new byte[160]), channel);
    awaitStatus("'stranger':1");
  }

  private MulticastSocket multicastFrom(String host, NetworkInterface loopback) throws IOException {
    MulticastSocket socket = closing(new MulticastSocket(new InetSocketAddress(host, 0)));
    socket.setNetworkInterface(loopback);
    socket.setTimeToLive(0);
    return socket;
  }

  private static void send(MulticastSocket socket, byte[] packet, InetSocketAddress to) {
    try {
      socket.send(new DatagramPacket(packet, packet.length, to));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] receiveFrom(int port, MulticastSocket socket) {
    try {
      DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
      do {
        socket.receive(packet);
      } while (packet.getPort() != port);
      return Arrays.copyOf(packet.getData(), packet.getLength());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void badEntriesNameTheirField() {
    Map.of(
            "'type':'rtp','listen':'239.255.10.4:5004','ttl':0", "$.sources",
            "'type':'rtp','sources':['gateway']", "$.sources[0]",
            "'type':'rtp','keying':'cor'", "$.keying",
            "'type':'sip','codec':'g729'", "$.codec",
            "'type':'sip','dial':'a@b>'", "$.dial",
            "'type':'sip','transport':'tls'", "$.transport")
        .forEach(
            (fields, path) ->
                assertThatThrownBy(() -> radioLink(link, fields)).hasMessageContaining(path));
  }

  @Test
  void sipCallsOverTcpAndIsKeyedByVox() {
    SipBridge bridge = dialled("TCP", "");
    Sip invite = bridge.expect("INVITE sip:ch9@127.0.0.1:" + bridge.sipPort + ";transport=tcp");
    assertThat(invite.body()).contains("m=audio " + bridge.serverAudio + " RTP/AVP 0 8 101");
    awaitDown("calling");
    bridge.accept(invite, bridge.sdp("8"));
    awaitUp();
    converse(bridge.audio, bridge.serverAudio, true, PCMA, PCMA);
    lab.delete("radio-links/" + link);
    bridge.expect("BYE");
  }

  @Test
  void sipAnswersOverUdpAndIsKeyedByPackets() {
    SipBridge bridge = closing(new SipBridge(lab, "UDP"));
    connect(bridge.fields() + "'keying':'packets',");
    awaitDown("waiting");
    bridge.ask(bridge.invite(link).body(SDP, bridge.sdp("18")), 488);
    String offer =
        bridge.sdp("18 8 0 96", "rtpmap:96 telephone-event/8000") + "m=video 9 RTP/AVP 31\r\n";
    assertThat(bridge.ask(bridge.invite(link).body(SDP, offer), 200).body())
        .contains(" RTP/AVP 0 96\r\n", "m=video 0 ");
    awaitUp();
    converse(bridge.audio, bridge.serverAudio, false, PCMU, PCMU);
    closing(new Port("127.0.0.1")).send(rtp.packet(PCMU, new byte[160]), bridge.serverAudio);
    awaitStatus("'stranger':1");
    bridge.ask(bridge.request("BYE"), 200);
    awaitDown("hung up");
  }

  @Test
  void theUserPartPicksTheTalkgroupAndANewCallReplacesTheOld() {
    SipBridge bridge = closing(new SipBridge(lab, "TCP"));
    putGroup(group, "", member(alice), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    // The first talkgroup's port is not known to be free, and is not needed.
    String fields =
        bridge.fields().replace(":" + bridge.serverAudio, ":" + (bridge.serverAudio - 2));
    radioLink(
        link,
        fields
            + "'talkgroups':[{'talkgroup':1,'group':'none'},{'talkgroup':9,'group':'%s'}]"
                .formatted(group));
    Sip first = bridge.invite(link + "-9").body(SDP, bridge.sdp("0"));
    bridge.ask(first, 200);
    Sip offered = bridge.ask(bridge.invite(link + "-9"), 200, bridge.sdp("8"));
    assertThat(offered.body()).contains("m=audio " + bridge.serverAudio + " RTP/AVP 0 8");
    assertThat(bridge.expect("BYE").header("Call-ID")).isEqualTo(first.header("Call-ID"));
    awaitUp();
    converse(bridge.audio, bridge.serverAudio, true, PCMA, PCMA);
  }

  @Test
  void aHeldCallGetsNoAudioUntilItIsResumed() {
    SipBridge bridge = dialled("TCP", "'squelchTailMillis':0,");
    answerNextCall(bridge);
    Sip held = bridge.ask(bridge.request("INVITE").body(SDP, bridge.sdp("0", "sendonly")), 200);
    assertThat(held.body()).contains("a=recvonly").containsPattern("o=- \\d+ 2 ");
    bridge.ask(bridge.request("INVITE").body(SDP, bridge.sdp("18")), 488);
    Call call = alice.answered(alice.link.send(alice.inviteRequest(group)));
    awaitStatus("'inCall':true");
    aliceSpeaks();
    // The radio is still heard, and for longer than the handset's speech takes to play out.
    rtp.packets(PCMU, RtpPeer.amidSilence(Voice.narrow()), 480)
        .forEach(packet -> bridge.audio.send(packet, bridge.serverAudio));
    alice.await(Floor.TAKEN);
    alice.await(Floor.IDLE);
    // Another address than the gateway's is one behind a NAT.
    bridge.ask(
        bridge.request("INVITE").body(SDP, bridge.sdp("8").replace("127.0.0.1", "127.0.0.2")), 200);
    alice.send(Floor.request(0));
    alice.await(Floor.GRANTED);
    aliceSpeaks();
    Voice.assertSame(Voice.narrow(), RtpPeer.hear(bridge.audio::receive, PCMA, FRAMES));
    call.hangUp();
  }

  @Test
  void aLostCallIsRedialledLaterEachTime() {
    SipBridge bridge = dialled("UDP", "");
    answerNextCall(bridge);
    bridge.ask(bridge.request("BYE"), 200);
    awaitDown("hung up");
    lab.expire(Duration.ofSeconds(1));
    Sip invite = bridge.expect("INVITE");
    bridge.refuse(invite, bridge.response(invite, 486));
    awaitDown("486");
    lab.expire(Duration.ofSeconds(2));
    answerNextCall(bridge);

    lab.expire(KEEP_ALIVE);
    Sip probe = bridge.expect("OPTIONS");
    bridge.respond(probe, bridge.response(probe, 481));
    awaitDown("forgotten");
    lab.expire(Duration.ofSeconds(4));
    answerNextCall(bridge);

    lab.expire(KEEP_ALIVE);
    bridge.expect("OPTIONS");
    lab.expire(Duration.ofSeconds(32));
    bridge.expect("BYE");
    awaitDown("does not answer");
    lab.expire(Duration.ofSeconds(1));
    answerNextCall(bridge);
  }

  @Test
  void aGatewayThatVanishesIsNoticedAtTheNextProbe() throws IOException {
    SipBridge bridge = dialled("TCP", "");
    answerNextCall(bridge);
    bridge.vanish();
    lab.expire(KEEP_ALIVE);
    awaitDown("cannot reach");
  }

  @Test
  void aSessionTimerThatIsLeftToUsIsRefreshed() {
    SipBridge bridge = closing(new SipBridge(lab, "UDP"));
    connect(bridge.fields() + "'keepAlive':3600,");
    Sip ok =
        bridge.ask(
            bridge
                .invite(link)
                .add("Supported", "timer")
                .add("Session-Expires", "100;refresher=uas")
                .body(SDP, bridge.sdp("0")),
            200);
    assertThat(ok.header("Session-Expires")).isEqualTo("100;refresher=uas");
    lab.expire(Duration.ofSeconds(50));
    Sip refresh = bridge.expect("INVITE");
    assertThat(refresh.header("Session-Expires")).isEqualTo("100;refresher=uac");
    assertThat(refresh.body()).isEqualTo(ok.body());
    bridge.accept(refresh, bridge.sdp("0"));
    lab.expire(Duration.ofSeconds(50));
    refresh = bridge.expect("INVITE");
    bridge.refuse(refresh, bridge.response(refresh, 481));
    awaitDown("forgotten");
  }

  @Test
  void aChallengeIsAnsweredOnce() {
    SipBridge bridge = dialled("UDP", "'username':'site','password':'open sesame',");
    assertThat(lab.get("radio-links/" + link)).doesNotContain("sesame");
    String challenge = "Digest realm=\"bridge\", nonce=\"abc\", algorithm=MD5";
    Sip first = bridge.expect("INVITE");
    bridge.refuse(first, bridge.response(first, 401).add("WWW-Authenticate", challenge));
    Sip second = bridge.expect(first.startLine());
    assertThat(second.header("Call-ID")).isEqualTo(first.header("Call-ID"));
    assertThat(second.header("To")).doesNotContain("tag=");
    assertThat(second.sequence()).isEqualTo(first.sequence() + 1);
    String proof =
        md5(
            md5("site:bridge:open sesame")
                + ":abc:"
                + md5("INVITE:" + first.startLine().split(" ", -1)[1]));
    assertThat(second.header("Authorization")).contains(proof);
    bridge.refuse(second, bridge.response(second, 401).add("WWW-Authenticate", challenge));
    awaitDown("401");

    lab.expire(Duration.ofSeconds(1));
    first = bridge.expect("INVITE");
    bridge.refuse(first, bridge.response(first, 407).add("Proxy-Authenticate", challenge));
    second = bridge.expect("INVITE");
    assertThat(second.header("Proxy-Authorization")).contains(proof);
    bridge.accept(second, bridge.sdp("0"));
    awaitUp();
    lab.delete("radio-links/" + link);
    bridge.expect("BYE");
  }

  private static String md5(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("MD5").digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  @Test
  void onlyTheGatewayMayCallItsLinkAndItMayCallNothingElse() {
    SipBridge bridge = closing(new SipBridge(lab, "UDP"));
    connect(bridge.fields());
    String offer = bridge.sdp("0");
    Sip ofAlice = alice.request("INVITE").uri(Lab.id(link)).body(SDP, offer);
    assertThat(alice.ask(ofAlice).status()).as("a client on the gateway's host").isEqualTo(403);
    bridge.ask(
        bridge
            .invite(link)
            .add("Accept-Contact", "*;+g.3gpp.mcptt;require;explicit")
            .body(SDP, offer),
        403);
    bridge.ask(bridge.invite("mcptt").body(SDP, offer), 401);
    bridge.ask(bridge.invite("mcptt-ctrl").body(SDP, offer), 403);
    awaitStatus("'stranger':2");

    radioLink(
        link,
        bridge.fields().replace("'peer':'127.0.0.1", "'peer':'127.0.0.2")
            + "'talkgroups':[{'group':'%s'}]".formatted(group));
    assertThat(bridge.ask(bridge.invite(link).body(SDP, offer), 403).warning())
        .contains("only its gateway");
    awaitDown("waiting");
  }
}
