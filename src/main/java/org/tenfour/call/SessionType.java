package org.tenfour.call;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.directory.Group;

/** The kinds of call. */
public enum SessionType {
  PREARRANGED,
  CHAT,
  PRIVATE,
  FIRST_TO_ANSWER,
  AMBIENT_LISTENING;

  public static Optional<SessionType> named(String text) {
    return Stream.of(values()).filter(type -> type.text().equalsIgnoreCase(text)).findFirst();
  }

  /** A temporary group always invites its constituents. */
  public static SessionType of(Group group) {
    return group.type() == Group.Type.CHAT && group.constituents().isEmpty() ? CHAT : PREARRANGED;
  }

  /** As in the session-type element. */
  public String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether it is between two users, and has no group. */
  public boolean isPrivate() {
    return this != PREARRANGED && this != CHAT;
  }
}
