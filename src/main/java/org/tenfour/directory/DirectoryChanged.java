package org.tenfour.directory;

import org.jspecify.annotations.Nullable;

/**
 * Fired in commit order, after the new view is in force and before the change is acknowledged. A
 * null side means that the entry was created or deleted.
 */
public sealed interface DirectoryChanged {
  /** A user was created, replaced or deleted. */
  record UserChanged(@Nullable User before, @Nullable User after) implements DirectoryChanged {}

  /** A group was created, replaced or deleted. */
  record GroupChanged(@Nullable Group before, @Nullable Group after) implements DirectoryChanged {}

  /** A functional alias was created, replaced or deleted. */
  record AliasChanged(@Nullable FunctionalAlias before, @Nullable FunctionalAlias after)
      implements DirectoryChanged {}

  /** A partner was created, replaced or deleted. */
  record PartnerChanged(@Nullable Partner before, @Nullable Partner after)
      implements DirectoryChanged {}

  /** An emergency alert area was created, replaced or deleted. */
  record AlertAreaChanged(@Nullable AlertArea before, @Nullable AlertArea after)
      implements DirectoryChanged {}

  /**
   * A radio link was created, replaced or deleted. The changes to users and groups that follow from
   * it have been fired.
   */
  record RadioLinkChanged(@Nullable RadioLink before, @Nullable RadioLink after)
      implements DirectoryChanged {}
}
