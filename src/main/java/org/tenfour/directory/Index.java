package org.tenfour.directory;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entries of one kind, by name and by identity. Immutable. */
record Index<I, V>(
    Function<V, String> nameOf, ShardedMap<String, V> byName, ShardedMap<I, V> byId) {
  static <I, V> Index<I, V> of(Function<V, String> nameOf, Function<V, I> idOf, List<V> entries) {
    return new Index<>(nameOf, ShardedMap.of(nameOf, entries), ShardedMap.of(idOf, entries));
  }

  List<V> sorted() {
    return byName.values().sorted(Comparator.comparing(nameOf)).toList();
  }

  Index<I, V> replacing(@Nullable V before, @Nullable V after) {
    return new Index<>(nameOf, byName.replacing(before, after), byId.replacing(before, after));
  }
}
