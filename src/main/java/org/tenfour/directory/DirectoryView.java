package org.tenfour.directory;

import java.util.List;
import java.util.Optional;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

/** The directory at one moment. It never changes, and any thread may read it. */
public interface DirectoryView {
  /** Also a radio that a link homes, and that has no entry of its own. */
  Optional<User> user(McpttId id);

  Optional<User> user(PublicId publicId);

  /** A user whom the directory does not know has the defaults. */
  default User.Standing standingOf(McpttId id) {
    return user(id)
        .map(user -> new User.Standing(user.permissions(), user.privateCalls()))
        .orElse(User.Standing.DEFAULT);
  }

  /** By the name in the REST API, which is also the digest user name. */
  Optional<User> userNamed(String name);

  /** With the radios that are members through their link. */
  Optional<Group> group(GroupId id);

  Optional<Group> groupNamed(String name);

  Optional<FunctionalAlias> alias(AliasId id);

  Optional<FunctionalAlias> aliasNamed(String name);

  default Optional<Partner> partner(String domain) {
    return Optional.empty();
  }

  /** Sorted by domain. */
  default List<Partner> partners() {
    return List.of();
  }

  /** The partner whose domain the ID has, even if this directory has an entry with that ID. */
  default Optional<Partner> homeOf(McpttId user) {
    return partner(Partner.domainOf(user.uri()));
  }

  default Optional<Partner> homeOf(GroupId group) {
    return partner(Partner.domainOf(group.uri()));
  }

  /** The temporary group of this directory that has the group as a constituent. */
  default Optional<Group> temporaryGroupOf(GroupId constituent) {
    return Optional.empty();
  }

  default List<Group> temporaryGroups() {
    return List.of();
  }

  /** Sorted by name. */
  default List<RadioLink> radioLinks() {
    return List.of();
  }

  /** The radio links that home the user. A radio may roam between several. */
  default List<RadioLink> linksOf(McpttId user) {
    return List.of();
  }
}
