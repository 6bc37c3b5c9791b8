package org.tenfour.directory;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/**
 * A way to land mobile radios, and the users that it homes (TS 29.379).
 *
 * @param user affiliates for all the radios (9.1), and stands for those that are not listed
 * @param perRadio only the radios that the gateway names affiliate
 * @param units the radios that have an MCPTT ID of their own
 * @param handsets the numbers under which radios are shown other users
 * @param unit the number under which they are shown anybody else
 * @param priority the floor priority that its radios ask for
 */
public record RadioLink(
    String name,
    Gateway gateway,
    Named user,
    boolean perRadio,
    List<Channel> talkgroups,
    Map<UnitId, Named> units,
    Map<UnitId, Named> handsets,
    Optional<UnitId> unit,
    Optional<Integer> priority,
    RadioTuning tuning) {

  /** A user, and the name or URI by which the administrator wrote it. */
  public record Named(String written, McpttId id) {}

  /**
   * A talkgroup and the group that it is joined to.
   *
   * @param chat says so of a partner's group, whose type is not known here
   */
  public record Channel(Talkgroup talkgroup, GroupId group, boolean chat) {}

  public RadioLink {
    talkgroups = List.copyOf(talkgroups);
    units = Collections.unmodifiableMap(new LinkedHashMap<>(units));
    handsets = Collections.unmodifiableMap(new LinkedHashMap<>(handsets));
  }

  /** The users that it homes, its own first. */
  public Set<McpttId> users() {
    Set<McpttId> users = new LinkedHashSet<>(List.of(user.id()));
    units.values().forEach(radio -> users.add(radio.id()));
    return users;
  }

  /** The MCPTT client ID of each of those users on this link. It is the same after a restart. */
  public ClientId clientOf(McpttId homed) {
    byte[] seed = ("radio link " + name + " " + homed.uri()).getBytes(StandardCharsets.UTF_8);
    return new ClientId("urn:uuid:" + UUID.nameUUIDFromBytes(seed));
  }

  public List<GroupId> groups() {
    return talkgroups.stream().map(Channel::group).toList();
  }
}
