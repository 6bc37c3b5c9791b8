package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.tenfour.floor.FloorEntry.INVITED;
import static org.tenfour.floor.FloorLab.STARTS_TALKING;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.Outside;
import org.tenfour.capture.Tshark;
import org.tenfour.floor.FloorRules;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.rtp.AmrFormat;

class AdapterTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void portsAreEvenSkipThoseTakenAndRestBeforeReuse(boolean epoll) throws Exception {
    int first = freeBlock();
    Map<String, String> range = Map.of("media.ports", first - 1 + "-" + (first + 11));
    try (DatagramSocket other = new DatagramSocket(first, InetAddress.getLoopbackAddress());
        MediaLab lab = new MediaLab(epoll, range, Optional.empty())) {
      MediaLeg one = lab.session.addLeg(true);
      List<Integer> used = ports(one);
      one.close();
      one.close();
      lab.awaitGauge("ports", 0);
      List<Integer> next = ports(lab.session.addLeg(true));
      assertThat(next).doesNotContainAnyElementsOf(used);
      assertThat(List.of(used, next, ports(lab.session.addLeg(false))))
          .flatMap(pair -> pair)
          .isSubsetOf(first + 2, first + 4, first + 6, first + 8, first + 10)
          .doesNotContain(other.getLocalPort());
      assertThatThrownBy(() -> lab.session.addLeg(true))
          .isInstanceOf(MediaUnavailableException.class)
          .hasMessageContaining("no media port is free");
      lab.awaitGauge("ports", 4);
      lab.awaitGauge("legs", 2);
    }
  }

  @Test
  void twoServersHandOutPortsInDifferentOrders() throws Exception {
    assertThat(firstPorts()).isNotEqualTo(firstPorts());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void manyCallsOpenAtOnceAndUndeployingEndsThem(boolean epoll) throws Exception {
    try (MediaLab lab = new MediaLab(epoll)) {
      lab.joined("alice", STARTS_TALKING);
      assertThat(Arrays.toString(lab.loop.getStackTrace())).contains("geronimo.connector.work");
      List<MediaSession> sessions = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        sessions.add(lab.deployment.connections().open(FloorRules.NORMAL, lab));
        sessions.get(i).addLeg(false);
      }
      sessions.subList(0, 50).forEach(MediaSession::close);
      lab.awaitGauge("sessions", 51);
      lab.awaitGauge("ports", 102);

      lab.deployment.undeploy();
      lab.awaitGauge("sessions", 0);
      await().until(() -> !lab.loop.isAlive());
      assertThatThrownBy(() -> lab.deployment.connections().open(FloorRules.NORMAL, lab))
          .hasMessageContaining("not running");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void carriesACallOverIpv6(boolean epoll) throws Exception {
    Outside.require(
        NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "there is no ::1");
    try (MediaLab lab = new MediaLab(epoll, Map.of("bind", "::1"), Optional.empty())) {
      Handset alice = lab.joined("alice", STARTS_TALKING);
      Handset bob = lab.joined("bob", INVITED);
      alice.says(1);
      bob.receives("TAKEN alice");
      bob.hears(alice, 1);
    }
  }

  @Test
  void anAddressThatTheSystemRefusesCostsTheOthersNothing() throws Exception {
    try (MediaLab lab = new MediaLab(true)) {
      Handset alice = lab.joined("alice", STARTS_TALKING);
      Handset bob = lab.joined("bob", INVITED);
      Outside.require(
          NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null,
          "there is no ::1");
      Handset v6 = lab.handset("v6", InetAddress.getByName("::1"), lab.session.addLeg(false));
      lab.join(v6, v6.remote(), INVITED);
      Handset carol = lab.joined("carol", INVITED);
      alice.says(1);
      bob.hears(alice, 1);
      carol.hears(alice, 1);
      lab.awaitDropped("unsent", 2);
    }
  }

  @Test
  void theLoopNeitherAllocatesNorWaitsForALockPerVoicePacket() throws Exception {
    int packets = 2000;
    try (MediaLab lab = new MediaLab(true)) {
      Handset alice = lab.joined("alice", STARTS_TALKING);
      List<Handset> listeners = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        Handset one = lab.handset("listener" + i, i == 9);
        one.format = new AmrFormat(97 + i % 3, i % 2 == 0);
        lab.join(one, one.remote(), INVITED);
        listeners.add(one);
      }
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long id = lab.loop.getId();
      long bytes = -1;
      long waits = -1;
      int rounds = 0;
      // The JVM allocates on this thread while it loads and compiles the path, and then no more.
      while ((bytes != 0 || waits != 0) && rounds++ < 40) {
        long bytesBefore = threads.getThreadAllocatedBytes(id);
        long waitsBefore = waits(threads.getThreadInfo(id));
        talk(alice, listeners.get(9), (rounds - 1) * packets, packets);
        bytes = threads.getThreadAllocatedBytes(id) - bytesBefore;
        waits = waits(threads.getThreadInfo(id)) - waitsBefore;
      }
      System.out.printf(
          "Allocated in round %d: %.3f bytes per packet received, %.3f per packet delivered%n",
          rounds, (double) bytes / packets, bytes / 10.0 / packets);
      assertThat(bytes).isZero();
      assertThat(waits).isZero();
      lab.awaitCount("sent", 10 + 10 * rounds * packets);
    }
  }

  @Test
  void wiresharkUnderstandsTheCapture(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("call.pcap");
    LocalMedia ports;
    try (MediaLab lab = new MediaLab(false, Map.of(), Optional.of(file))) {
      Handset alice = lab.joined("alice", STARTS_TALKING);
      Handset bob = lab.handset("bob", false);
      bob.format = new AmrFormat(104, false);
      lab.join(bob, bob.remote(), INVITED);
      ports = bob.leg.local();
      alice.says(1);
      bob.hears(alice, 1);
      bob.presses(3);
      bob.presses(12);
      alice.receives("REVOKE 4");
      alice.sends(FloorMessage.of(FloorMessageType.RELEASE, alice.ssrc).withAckRequired());
      alice.receives("ACK", "TAKEN bob");
      alice.leg.close();
      bob.receives("TAKEN alice", "QUEUE_POSITION_INFO 1", "GRANTED", "REVOKE 1");
      bob.releases();
      bob.presses(0);
      bob.receives("IDLE", "DENY 3");
    }
    List<String> options =
        List.of(
            "-dudp.port==" + ports.floorPort() + ",rtcp",
            "-dudp.port==" + ports.voicePort() + ",rtp",
            "-drtp.pt==104,amr_wb",
            "-oamr.encoding.version:RFC 3267 BW-efficient");
    String[] fields = {
      "rtcp.app.subtype",
      "rtcp.mcptt.granted_partys_id",
      "rtcp.app_data.mcptt.priority",
      "rtcp.app_data.mcptt.duration",
      "rtcp.app_data.mcptt.rej_cause.floor_revoke",
      "rtcp.app_data.mcptt.rej_cause.floor_deny",
      "amr.wb.toc.ft",
      "_ws.expert"
    };
    String fromServer = "udp.srcport in {%d, %d}".formatted(ports.voicePort(), ports.floorPort());
    assertThat(Tshark.rows(file, options, fromServer + " || _ws.expert", fields))
        .containsExactly(
            "2|sip:alice@x.org||||||",
            "||||||2|",
            "9|||||||",
            "6||||4|||",
            "10|||||||",
            "1||12|30||||",
            "2|sip:bob@x.org||||||",
            "6||||1|||",
            "5|||||||",
            "3|||||3||");
  }

  private static List<Integer> ports(MediaLeg leg) {
    return List.of(leg.local().voicePort(), leg.local().floorPort());
  }

  private static List<Integer> firstPorts() throws Exception {
    List<Integer> ports = new ArrayList<>();
    try (MediaLab lab = new MediaLab(false)) {
      for (int i = 0; i < 5; i++) {
        ports.addAll(ports(lab.session.addLeg(true)));
      }
    }
    return ports;
  }

  private static long waits(ThreadInfo thread) {
    return thread.getBlockedCount() + thread.getWaitedCount();
  }

  private static void talk(Handset talker, Handset last, int first, int packets) throws Exception {
    for (int i = first; i < first + packets; i++) {
      talker.says(i);
      last.hears(talker, i);
    }
  }

  /** An even port with the next eleven free, below the range that the system hands out. */
  private static int freeBlock() {
    int first = 32_200 + (int) (ProcessHandle.current().pid() % 25) * 20;
    for (int port = first; port < first + 12; port++) {
      try {
        new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
      } catch (SocketException e) {
        first = port + 2 - port % 2;
      }
    }
    return first;
  }
}
