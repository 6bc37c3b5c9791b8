package org.tenfour.wire.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttInfo;

class ReferTargetTest {
  private static ReferTarget direct(String uri) {
    return ReferTarget.of(uri, Body.EMPTY).get(0);
  }

  @Test
  void carriesHeadersAndAnyBodyThroughAResourceList() {
    Body body =
        Body.of(
            new Part("application/sdp", "v=0\r\na=+&=?% \u00e9\r\n".getBytes(UTF_8)),
            new Part("application/x", new byte[] {0, -1}));
    ReferTarget sent =
        new ReferTarget(
            "sip:g@x.org;gr=7", List.of(Map.entry("Accept-Contact", "*;+a=\"b&c\"")), body);
    ReferTarget read = ReferTarget.of("cid:1@x", Body.of(sent.toList())).get(0);
    assertThat(read.body()).isEqualTo(body);
    assertThat(read.all("accept-contact")).containsExactly("*;+a=\"b&c\"");
    assertThat(read.parameter("gr")).contains("7");
    assertThat(read.method()).isEqualTo("INVITE");
  }

  @Test
  void takesABodyWithoutATypeAndAMethodInEitherPlace() {
    assertThat(direct("sip:g@x?body=v%3D0+1").body().part("application/sdp").orElseThrow().text())
        .isEqualTo("v=0+1");
    assertThat(direct("sip:g@x?body=%3Ca/%3E").body().part(McpttInfo.MEDIA_TYPE)).isPresent();
    assertThat(direct("sip:g@x;Method=bye").method()).isEqualTo("BYE");
    assertThat(direct("sip:g@x?method=BYE").method()).isEqualTo("BYE");
  }

  @Test
  void refusesALineBreakInAHeader() {
    assertThatThrownBy(() -> direct("sip:g@x?Privacy=id%0D%0AVia:x"))
        .hasMessageContaining("line break");
  }
}
