package org.tenfour.registration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Outside;
import org.tenfour.directory.Credentials.AkaKeys;
import org.tenfour.directory.User;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** SIPp answers the authenticator's challenges, through the least of SIP servers. */
@Timeout(120)
class SippAuthenticationTest {
  // SIPp takes its keys as text.
  private static final String K = "0123456789abcdeK";
  private static final String OP = "fedcba987654321P";
  private static final String REGISTER =
      """
      <send retrans="500"><![CDATA[
        REGISTER sip:mcptt.example SIP/2.0
        Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
        From: <sip:alice@mcptt.example>;tag=[call_number]
        To: <sip:alice@mcptt.example>
        Call-ID: [call_id]
        CSeq: [cseq] REGISTER
        %s
        Content-Length: 0

      ]]></send>
      """;

  private final Site site = new Site();
  private final Authenticator authenticator =
      new Authenticator(site, site.settings, site.clock, site.meters);
  @TempDir Path folder;

  @Test
  void passesMd5() throws Exception {
    register(Site.person("alice", "secret", null), "username=alice password=secret", 3);
  }

  /** So many times that some RES would hold a zero byte, as one in 32 does. */
  @Test
  void passesAkaEveryTime() throws Exception {
    User alice = Site.person("alice", "secret", keys());
    register(
        alice,
        "username=alice@mcptt.example aka_K=" + K + " aka_OP=" + OP + " aka_AMF=0x8000",
        300);
  }

  private void register(User user, String secrets, int times) throws Exception {
    site.put(user);
    Path scenario = folder.resolve("register.xml");
    Files.writeString(
        scenario,
        "<?xml version=\"1.0\"?>\n<scenario name=\"register\">\n"
            + REGISTER.formatted("Max-Forwards: 70")
            + "<recv response=\"401\" auth=\"true\"/>\n"
            + REGISTER.formatted("[authentication " + secrets + "]")
            + "<recv response=\"200\"/>\n</scenario>\n");
    Path log = folder.resolve("sipp.log");
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      String options =
          "-i 127.0.0.1 -ci 127.0.0.1 -nostdin -default_behaviors abortunexp -r 500 -l 20 -m "
              + times;
      ProcessBuilder command =
          new ProcessBuilder(Outside.program("sipp"), "-sf", scenario.toString());
      command.command().addAll(List.of(options.split(" ", -1)));
      command
          .command()
          .addAll(
              List.of("-p", freePort(), "-timeout", "100", "127.0.0.1:" + socket.getLocalPort()));
      Process sipp = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      try {
        serve(socket, sipp, user);
      } finally {
        sipp.destroyForcibly();
      }
      assertThat(sipp.waitFor()).as(Files.readString(log)).isZero();
    }
    assertThat(site.meters.counter("tenfour.authentication.proven").count()).isEqualTo(times);
  }

  private void serve(DatagramSocket socket, Process sipp, User user) throws IOException {
    Map<String, String> answered = new HashMap<>();
    socket.setSoTimeout(50);
    while (sipp.isAlive()) {
      DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
      try {
        socket.receive(packet);
      } catch (SocketTimeoutException e) {
        continue;
      }
      Flow flow = new Flow(Transport.UDP, (InetSocketAddress) packet.getSocketAddress(), 0);
      String request = new String(packet.getData(), 0, packet.getLength(), UTF_8);
      packet.setData(
          answered.computeIfAbsent(request, text -> answer(text, user, flow)).getBytes(UTF_8));
      socket.send(packet);
    }
  }

  private String answer(String request, User user, Flow flow) {
    StringBuilder headers = new StringBuilder();
    request
        .lines()
        .filter(line -> line.matches("(Via|From|To|Call-ID|CSeq):.*"))
        .forEach(line -> headers.append(line).append("\r\n"));
    UnaryOperator<String> response =
        status -> "SIP/2.0 " + status + "\r\n" + headers + "Content-Length: 0\r\n\r\n";
    List<String> given =
        request
            .lines()
            .filter(line -> line.startsWith("Authorization:"))
            .map(line -> line.substring(14))
            .toList();
    try {
      if (authenticator.authenticate("REGISTER", "sip:mcptt.example", user, flow, given)
          instanceof Authentication.Challenged challenged) {
        challenged
            .challenges()
            .forEach(value -> headers.append("WWW-Authenticate: " + value + "\r\n"));
        return response.apply("401 Unauthorized");
      }
      return response.apply("200 OK");
    } catch (RefusedException e) {
      return response.apply(e.getMessage());
    }
  }

  private static String freePort() throws IOException {
    try (DatagramSocket probe = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      return Integer.toString(probe.getLocalPort());
    }
  }

  @SuppressWarnings("InsecureCryptoUsage") // OPc is defined as one AES block (TS 35.206 4.1)
  private static AkaKeys keys() throws Exception {
    Cipher aes = Cipher.getInstance("AES/ECB/NoPadding");
    aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(K.getBytes(UTF_8), "AES"));
    byte[] opc = aes.doFinal(OP.getBytes(UTF_8));
    for (int i = 0; i < opc.length; i++) {
      opc[i] ^= (byte) OP.charAt(i);
    }
    return new AkaKeys(HexFormat.of().formatHex(K.getBytes(UTF_8)), HexFormat.of().formatHex(opc));
  }
}
