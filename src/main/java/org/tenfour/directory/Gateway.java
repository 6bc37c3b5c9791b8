package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a radio link reaches its gateway. Each type of link has a record of its own. */
public interface Gateway {
  /** As in the REST API. */
  String type();

  /** Adds the fields of this type, without secrets. */
  void write(ObjectNode json);

  /** Adds what the database needs beyond that. */
  default void writeSecrets(ObjectNode json) {}

  /**
   * With the secrets that its document did not mention. The one that it replaces may be of any
   * type.
   */
  default Gateway keepingSecretsOf(@Nullable Gateway replaced) {
    return this;
  }

  /** The UDP port that no other link can have. */
  default Optional<SocketName> port() {
    return Optional.empty();
  }

  /** Whether it tells of radios that affiliate, and can tell a radio that it may not talk. */
  default boolean signals() {
    return false;
  }
}
