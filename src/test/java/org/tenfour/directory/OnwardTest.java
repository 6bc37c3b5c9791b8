package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.id.McpttId;

class OnwardTest {
  private static Onward read(String json) throws Exception {
    return Onward.read(new Fields(new ObjectMapper().readTree(json.replace('\'', '"')), "$"));
  }

  @Test
  void everyFieldIsReadAsItWasWritten() throws Exception {
    Onward onward =
        read(
            "{'transferTargets':['tel:b'],'forwarding':{'condition':'no-answer','target':'tel:a','toAlias':true,'noAnswerTime':2.5}}");
    assertThat(onward.forwarding())
        .contains(
            new Onward.Forwarding(
                Onward.Condition.NO_ANSWER, new McpttId("tel:a"), true, Duration.ofMillis(2500)));
    assertThat(onward.transferTargets()).containsExactly(new McpttId("tel:b"));
    ObjectNode written = JsonNodeFactory.instance.objectNode();
    onward.write(written);
    assertThat(read(written.toString())).isEqualTo(onward);
  }

  @Test
  void aBadRuleIsRefusedWithItsCause() {
    assertThatThrownBy(() -> read("{'forwarding':{'condition':'busy','target':'tel:a'}}"))
        .hasMessageContaining("immediate, no-answer or unreachable");
    assertThatThrownBy(() -> read("{'forwarding':{'condition':'immediate'}}"))
        .hasMessageContaining("is required");
    assertThatThrownBy(() -> read("{'forwarding':{'condition':'immediate','targt':'tel:a'}}"))
        .hasMessageContaining("did you mean target");
  }
}
