package org.tenfour.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.tenfour.floor.FloorLab.User;

/** Alice has started the call and holds the floor; Bob, Carol and Dave listen. */
abstract class FloorScenario {
  final FloorLab lab;
  final User alice;
  final User bob;
  final User carol;
  final User dave;

  FloorScenario(FloorRules rules) {
    lab = new FloorLab(Map.of("floor.t11", "2s", "floor.t12", "5s"), rules);
    alice = lab.join(FloorLab.multiTalker("alice"), FloorLab.STARTS_TALKING);
    bob = lab.invite(FloorLab.multiTalker("bob"));
    carol = lab.invite(FloorLab.multiTalker("carol"));
    dave = lab.invite(FloorLab.member("dave"));
  }

  @AfterEach
  void noTimerIsLeft() {
    lab.floor.close();
    assertThat(lab.clock.pending()).isZero();
  }

  void assertTalkers(User... expected) {
    assertThat(lab.status.talkers())
        .isEqualTo(List.of(expected).stream().map(user -> user.profile.user()).toList());
  }

  void assertQueue(User... expected) {
    assertThat(lab.status.queue())
        .isEqualTo(List.of(expected).stream().map(user -> user.profile.user()).toList());
  }
}
