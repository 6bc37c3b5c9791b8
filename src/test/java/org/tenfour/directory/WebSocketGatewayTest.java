package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.junit.jupiter.api.Test;

class WebSocketGatewayTest {
  private static final String TOKEN = "0123456789abcdef";

  private static RadioLink read(ObjectNode json) {
    return RadioLinkJson.read("hilltop", json.put("type", "websocket"), "mcptt.example", null);
  }

  private static ObjectNode with(String field, String value) {
    return JsonNodeFactory.instance.objectNode().put(field, value);
  }

  @Test
  void whatIsStoredAdmitsTheTokenWithoutHoldingIt() {
    RadioLink link = read(with("token", TOKEN));
    ObjectNode stored = RadioLinkJson.write(link);
    link.gateway().writeSecrets(stored);
    assertThat(stored.toString()).doesNotContain(TOKEN);
    WebSocketGateway loaded = (WebSocketGateway) read(stored).gateway();
    assertThat(loaded.accepts(TOKEN)).isTrue();
    assertThat(loaded.accepts(stored.get("tokenSha256").asText())).isFalse();
  }

  @Test
  void aTokenThatIsShortOrFitsNoHeaderIsRefusedAndNotRepeated() {
    for (String token : List.of("too-short", TOKEN + " x", TOKEN + "\n")) {
      assertThatThrownBy(() -> read(with("token", token)))
          .hasMessageContaining("16 to 200")
          .hasMessageNotContaining(token);
    }
    assertThatThrownBy(() -> read(with("tokenSha256", TOKEN)))
        .hasMessageContaining("64 lower-case");
  }
}
