package org.tenfour.call.privatecall;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.McpttId;

class StandingEmergenciesTest {
  private static final McpttId ALICE = new McpttId("sip:alice@mcptt.example");
  private static final McpttId BOB = new McpttId("sip:bob@mcptt.example");

  private final ManualScheduler clock = new ManualScheduler();
  private final StandingEmergencies emergencies = new StandingEmergencies(clock);

  @Test
  void itLapsesAnHourAfterItsLastDeclaration() {
    emergencies.declare(ALICE, BOB);
    clock.advance(Duration.ofMinutes(30));
    emergencies.declare(ALICE, BOB);
    clock.advance(Duration.ofMinutes(59));
    assertThat(emergencies.stands(ALICE, BOB)).isTrue();
    clock.advance(Duration.ofMinutes(1));
    assertThat(emergencies.stands(ALICE, BOB)).isFalse();
  }

  @Test
  void aCallInEitherDirectionCancelsIt() {
    emergencies.declare(ALICE, BOB);
    emergencies.cancel(BOB, ALICE);
    assertThat(emergencies.stands(ALICE, BOB)).isFalse();
  }

  @Test
  void theOldestMakesRoom() {
    for (int i = 0; i <= 10_000; i++) {
      emergencies.declare(ALICE, new McpttId("tel:+" + i));
    }
    assertThat(emergencies.stands(ALICE, new McpttId("tel:+0"))).isFalse();
    assertThat(emergencies.stands(ALICE, new McpttId("tel:+1"))).isTrue();
  }
}
