package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShardedMapTest {
  private record Row(int key, int version) {}

  @Test
  void everyVersionStaysWhatAPlainMapWasAtThatMoment() {
    Random random = new Random(1);
    ShardedMap<Integer, Row> map = ShardedMap.of(Row::key, List.of());
    Map<Integer, Row> model = new HashMap<>();
    Map<ShardedMap<Integer, Row>, Map<Integer, Row>> history = new HashMap<>();
    for (int step = 0; step < 20_000; step++) {
      Row before = model.remove(random.nextInt(2000));
      Row after = random.nextInt(4) == 0 ? null : new Row(random.nextInt(2000), step);
      if (after != null) {
        model.put(after.key(), after);
      }
      map = map.replacing(before, after);
      if (step % 1000 == 0) {
        history.put(map, Map.copyOf(model));
      }
    }
    history.forEach(
        (version, expected) -> {
          assertThat(version.values()).hasSize(expected.size());
          expected.forEach((key, row) -> assertThat(version.get(key)).contains(row));
        });
  }
}
