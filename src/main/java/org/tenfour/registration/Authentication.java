package org.tenfour.registration;

import java.util.List;
import org.tenfour.directory.User;

/** How far a request has come in proving who sent it. */
public sealed interface Authentication {
  /** The sender knows this user's password or keys. */
  record Proven(User user) implements Authentication {}

  /** Answer 401, with one WWW-Authenticate header for each value, in this order. */
  record Challenged(List<String> challenges) implements Authentication {}
}
