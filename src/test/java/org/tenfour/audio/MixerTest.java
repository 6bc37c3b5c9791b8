package org.tenfour.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MixerTest {
  private final List<short[]> output = new ArrayList<>();
  private final Mixer mixer = new Mixer(output::add);

  @Test
  void aStalledTalkerHoldsTheOthersUpForFiveSecondsAtMost() {
    mixer.begin(1);
    mixer.begin(2);
    mixer.add(2, new short[5 * AmrWb.SAMPLE_RATE]);
    assertThat(output).isEmpty();
    mixer.add(2, new short[320]);
    assertThat(Signals.join(output)).hasSize(320);
    mixer.add(1, new short[] {-7});
    assertThat(Signals.join(output)).hasSize(321).endsWith(-7);
  }
}
