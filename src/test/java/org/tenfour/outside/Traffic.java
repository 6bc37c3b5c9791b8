package org.tenfour.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.tenfour.Outside;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Other people's requests, read where they lie, with every address turned into loopback. */
final class Traffic {
  private static final String LOOPBACK = "127.0.0.1";

  private Traffic() {}

  /** The first request of this method in a file, as a new one from this handset's socket. */
  static Sip request(String file, String method, Ue ue, int serverPort) throws IOException {
    String text = Files.readString(Outside.reference("traffic/" + file), UTF_8);
    text = text.substring(text.indexOf(method + " sip:")).split("]]>|\n-{20}", 2)[0];
    if (file.endsWith(".xml")) {
      text = asSippSends(text, ue, serverPort);
    }
    text =
        text.replaceAll("\r?\n", "\r\n")
            .replaceAll("\\d+(\\.\\d+){3}|[\\w.]*(example\\.(kr|com)|sina\\.ir|sprout)", LOOPBACK)
            .replaceAll("(?<=m=audio )\\d+", Integer.toString(ue.voice.number()))
            .replaceAll("(?<=m=application )\\d+", Integer.toString(ue.floor.number()));
    return Sip.parse(text).set("Via", ue.via()).set("Call-ID", UUID.randomUUID());
  }

  private static String asSippSends(String scenario, Ue ue, int serverPort) {
    String text = scenario.lines().map(String::stripLeading).collect(Collectors.joining("\n"));
    Map<String, Object> keywords =
        Map.of(
            "\\w+_ip",
            LOOPBACK,
            "remote_port",
            serverPort,
            "local_port",
            ue.link.localPort(),
            "media_port",
            ue.voice.number(),
            "transport",
            ue.link.transport,
            "service",
            ue.name,
            "cseq|call_number",
            1);
    for (Map.Entry<String, Object> keyword : keywords.entrySet()) {
      text = text.replaceAll("\\[(" + keyword.getKey() + ")]", keyword.getValue().toString());
    }
    return text.replaceAll("(?m)^(CSeq:.*?) +$", "$1");
  }
}
