package org.tenfour.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.capture.Tshark;
import org.tenfour.conformance.Case61;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** tshark and xmllint judge the server's capture of case 6.1 and of two subscriptions. */
class CaptureIT {
  private static final String REGISTRATION = "REGISTER 401 REGISTER 200";
  private static final String PUBLICATION = "PUBLISH 200";
  private static final String SUBSCRIPTION = "SUBSCRIBE 200 NOTIFY 200";

  @TempDir static Path folder;
  private static Path capture;
  private static int sipPort;

  @BeforeAll
  static void record() {
    Outside.program("tshark");
    capture = folder.resolve("case.pcap");
    // Long floor timers, so that a slow machine adds no repetitions.
    try (ServerProcess server =
        ServerProcess.started(
            "capture=" + capture, "floor.t1=6s", "floor.t7=60s", "floor.t8=60s", "floor.t20=60s")) {
      sipPort = server.port("sip.port");
      Lab lab = Servers.labOf(server);
      for (String transport : List.of("UDP", "TCP")) {
        try (Case61 test = new Case61(lab, transport)) {
          test.run();
          lab.assertNoCallIsLeft();
        }
      }
      subscribe(server, lab, "UDP");
      subscribe(server, lab, "TCP");
      server.stop();
      Servers.assertCleanLog(server);
    }
  }

  private static void subscribe(ServerProcess server, Lab lab, String transport) {
    String name = transport.equals("UDP") ? "watcher1" : "watcher2";
    server.rest().user(name, Ue.PASSWORD);
    server.rest().group(name + "-group", name);
    try (Ue ue = new Ue(lab, name, transport)) {
      ue.clientId = name; // the schema wants an xs:ID for a tuple, which a URN is not
      ue.ready(name + "-group");
      for (String event : List.of("presence", "poc-settings")) {
        ue.ask(ue.subscribeRequest(event), 200);
        assertThat(ue.ok("NOTIFY").body()).contains("id=\"" + name + "\"");
      }
      ue.expectSilence();
    }
  }

  @Test
  void nothingIsMalformedOrUndecoded() throws Exception {
    assertThat(
            rows(
                "_ws.malformed || _ws.expert.severity >= error"
                    + " || ((udp || tcp.len > 0) && !(sip || rtp || rtcp))",
                "frame.number",
                "frame.protocols",
                "_ws.expert.message"))
        .isEmpty();
  }

  @Test
  void showsEverySipExchange() throws Exception {
    List<String> logOn = List.of(REGISTRATION, PUBLICATION, PUBLICATION);
    List<String> expected = new ArrayList<>();
    for (int client = 0; client < 2; client++) {
      expected.addAll(logOn);
      expected.add(REGISTRATION);
    }
    expected.addAll(List.of(REGISTRATION, REGISTRATION));
    expected.addAll(List.of("INVITE 100 200 ACK BYE 200", "INVITE 200 ACK BYE 200", "OPTIONS 200"));
    expected.addAll(logOn);
    expected.addAll(List.of(SUBSCRIPTION, SUBSCRIPTION, "OPTIONS 200"));

    for (String transport : List.of("udp", "tcp")) {
      List<String> messages =
          rows("sip && " + transport, "sip.Call-ID", "sip.CSeq", "sip.Method", "sip.Status-Code");
      assertThat(conversations(messages.stream().distinct(), 2)).as(transport).isEqualTo(expected);
    }
    assertThat(rows("sdp", "sip.Call-ID", "sip.Status-Code", "sdp.media.proto").stream().distinct())
        .hasSize(8)
        .allMatch(row -> row.endsWith("|RTP/AVP,udp"));
  }

  /** The numbers are the subtypes of TS 24.380 table 8.2.2.1-1. */
  @Test
  void showsEveryFloorMessage() throws Exception {
    String first = "20 10 5 0 1 6 4 2 0 3 0 9 8 9 1 20 10 5";
    String second = "2 5 2 0 1 4 2 5";

    assertThat(
            conversations(
                rows("rtcp.app.name == \"MCPT\"", "udp.stream", "rtcp.app.subtype").stream(), 1))
        .containsExactly(second, first, second, first);
    assertThat(rows("rtcp.app.subtype == 2", "rtcp.mcptt.granted_partys_id"))
        .hasSize(8)
        .allMatch(talker -> talker.startsWith("sip:user-"));
  }

  @Test
  void showsEveryFrameOfSpeech() throws Exception {
    // Four talk bursts of one frame, coming in and going out, in each of the two calls.
    assertThat(rows("rtp && amr", "amr.wb.toc.ft")).hasSize(16).containsOnly("2");
  }

  @Test
  void everyXmlBodyOfTheServerIsValid() throws Exception {
    String schema = Outside.reference("xsd/all.xsd").toString();
    List<String> command =
        new ArrayList<>(
            List.of(Outside.program("xmllint"), "--nonet", "--noout", "--schema", schema));
    List<String> roots = new ArrayList<>();
    String fromServer =
        "xml && (udp.srcport == %d || tcp.srcport == %d)".formatted(sipPort, sipPort);
    for (String row : rows(fromServer, "udp.payload", "tcp.payload").stream().distinct().toList()) {
      Sip message = Sip.parse(new String(HexFormat.of().parseHex(row.replace("|", "")), UTF_8));
      for (String xml : xmlIn(message)) {
        roots.add(Sip.find(xml, "<([\\w-]+) "));
        command.add(Files.writeString(folder.resolve(roots.size() + ".xml"), xml).toString());
      }
    }

    assertThat(roots)
        .containsExactly(
            "mcpttinfo", "mcpttinfo", "presence", "poc-settings", "presence", "poc-settings");
    try (Command xmllint = new Command(folder, Map.of(), command)) {
      assertThat(xmllint.awaitExit()).as(xmllint.errors()).isZero();
    }
  }

  private static List<String> xmlIn(Sip message) {
    String type = message.header("Content-Type");
    if (!type.startsWith("multipart/")) {
      return List.of(message.body());
    }
    String boundary = "--" + Sip.find(type, "boundary=\"?([^\";]+)");
    return Stream.of(message.body().split(Pattern.quote(boundary), -1))
        .map(part -> part.split("\r\n\r\n", 2))
        .filter(halves -> halves[0].contains("+xml"))
        .map(halves -> halves[1])
        .toList();
  }

  /** One line for each value of the first field, of what the rows hold after so many fields. */
  private static List<String> conversations(Stream<String> rows, int skipped) {
    return List.copyOf(
        rows.map(row -> row.split("\\|", skipped + 1))
            .collect(
                groupingBy(
                    fields -> fields[0],
                    LinkedHashMap::new,
                    mapping(fields -> fields[skipped].replace("|", ""), joining(" "))))
            .values());
  }

  /**
   * Only the SIP port is named, as it is not 5060. tshark finds the media by the SDP and by
   * content, which goes first since a random port may be another protocol's.
   */
  private static List<String> rows(String filter, String... fields) throws Exception {
    return Tshark.rows(
        capture,
        List.of(
            "-o",
            "udp.try_heuristic_first:TRUE",
            "-d",
            "udp.port==" + sipPort + ",sip",
            "-d",
            "tcp.port==" + sipPort + ",sip"),
        filter,
        fields);
  }
}
