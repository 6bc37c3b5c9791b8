package org.tenfour.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.tenfour.Outside;
import org.tenfour.lab.Sip;

/** Holds a document to the schemas of 3GPP. */
public final class Xmllint {
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?s)<\\?xml.*?</(mcpttinfo|location-info|conference-info|presence|resource-lists)>");

  private Xmllint() {}

  /** Comes last in a test, since it skips where the schemas are absent. */
  public static void assertValid(int documentsInEach, Sip... messages) throws Exception {
    for (Sip message : messages) {
      List<String> documents =
          DOCUMENT.matcher(message.body()).results().map(MatchResult::group).toList();
      assertThat(documents).hasSize(documentsInEach);
      for (String document : documents) {
        assertValid(document);
      }
    }
  }

  public static void assertValid(String document) throws Exception {
    String schema = Outside.reference("xsd/all.xsd").toString();
    Process process =
        new ProcessBuilder(
                Outside.program("xmllint"), "--nonet", "--noout", "--schema", schema, "-")
            .redirectErrorStream(true)
            .start();
    try (OutputStream input = process.getOutputStream()) {
      input.write(document.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", document, output).isZero();
  }
}
