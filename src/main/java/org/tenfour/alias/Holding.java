package org.tenfour.alias;

import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.tenfour.wire.id.AliasId;

/**
 * The aliases of one user, shared by all of the user's clients.
 *
 * @param tag the entity tag of the latest PUBLISH
 * @param activations the oldest first
 * @param contested what the latest PUBLISH asked for and found full; it is not stored
 */
record Holding(String tag, Instant expires, List<Activation> activations, List<AliasId> contested) {
  /** That of a user who has published nothing. */
  static final Holding NONE = new Holding("", Instant.EPOCH, List.of(), List.of());

  /** The serial number rises with each activation by anyone, and so tells who came first. */
  record Activation(AliasId alias, long serial) {}

  List<AliasId> aliases() {
    return activations.stream().map(Activation::alias).toList();
  }

  Holding only(Predicate<AliasId> keep) {
    List<Activation> kept = activations.stream().filter(one -> keep.test(one.alias())).toList();
    return new Holding(tag, expires, kept, contested);
  }

  Holding without(AliasId alias) {
    return only(held -> !held.equals(alias));
  }
}
