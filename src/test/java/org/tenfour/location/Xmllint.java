package org.tenfour.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import org.tenfour.Outside;

/** Holds a document to the schemas of 3GPP. */
public final class Xmllint {
  private Xmllint() {}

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
