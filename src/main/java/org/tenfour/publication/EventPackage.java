package org.tenfour.publication;

import java.util.List;
import org.tenfour.directory.DirectoryView;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

/**
 * What differs between one kind of published state and another. Lists hold one user's publications,
 * the oldest first. No method may block.
 *
 * @param <T> the state of one client
 */
public interface EventPackage<T> {
  /** As in the Event header. */
  String name();

  /** The stored form. */
  String encode(T state);

  T decode(String stored);

  /** Whether state is kept for such a user. */
  default boolean knows(DirectoryView view, McpttId user) {
    return view.user(user).isPresent();
  }

  /** Whether the client is there now. Those that are not give way first. */
  boolean isRegistered(McpttId user, ClientId client);

  /**
   * The user's publications once a client has published, with the client's own last.
   *
   * @param others those of the other clients
   * @param earlier the client's own until now, if it has one
   */
  default List<Publication<T>> admit(
      McpttId user,
      List<Publication<T>> others,
      List<Publication<T>> earlier,
      Publication<T> wanted) {
    return Publications.append(others, wanted);
  }

  /** What is left of the publications under the directory as it is now. */
  default List<Publication<T>> permitted(McpttId user, List<Publication<T>> publications) {
    return publications;
  }

  /** Called as a change comes into force, also at start, and never twice at once for one user. */
  default void index(Change<T> change) {}

  /** Called after each PUBLISH and each other change, in order, with no lock held. */
  void announce(Change<T> change);
}
