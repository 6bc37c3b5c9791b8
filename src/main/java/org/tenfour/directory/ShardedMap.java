package org.tenfour.directory;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable index of values by a key of theirs. A change copies one shard and shares the rest.
 */
final class ShardedMap<K, V> {
  /** A prime, so that the shard says nothing about the bucket within it. */
  private static final int SHARDS = 509;

  private final Function<V, K> keyOf;
  private final List<Map<K, V>> shards;

  private ShardedMap(Function<V, K> keyOf, List<Map<K, V>> shards) {
    this.keyOf = keyOf;
    this.shards = shards;
  }

  static <K, V> ShardedMap<K, V> of(Function<V, K> keyOf, Collection<V> values) {
    List<Map<K, V>> shards = Stream.<Map<K, V>>generate(HashMap::new).limit(SHARDS).toList();
    for (V value : values) {
      K key = keyOf.apply(value);
      shards.get(shard(key)).put(key, value);
    }
    return new ShardedMap<>(keyOf, shards);
  }

  Optional<V> get(K key) {
    return Optional.ofNullable(shards.get(shard(key)).get(key));
  }

  Stream<V> values() {
    return shards.stream().flatMap(shard -> shard.values().stream());
  }

  /** A copy without the first value and with the second. */
  ShardedMap<K, V> replacing(@Nullable V before, @Nullable V after) {
    List<Map<K, V>> copy = new ArrayList<>(shards);
    if (before != null) {
      K key = keyOf.apply(before);
      unshare(copy, shard(key)).remove(key);
    }
    if (after != null) {
      K key = keyOf.apply(after);
      unshare(copy, shard(key)).put(key, after);
    }
    return new ShardedMap<>(keyOf, Collections.unmodifiableList(copy));
  }

  private Map<K, V> unshare(List<Map<K, V>> copy, int index) {
    copy.set(index, new HashMap<>(copy.get(index)));
    return copy.get(index);
  }

  private static int shard(Object key) {
    return Math.floorMod(key.hashCode(), SHARDS);
  }
}
