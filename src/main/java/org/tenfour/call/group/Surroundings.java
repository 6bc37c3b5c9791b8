package org.tenfour.call.group;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.tenfour.call.CallChanged;
import org.tenfour.call.ParticipantHome;
import org.tenfour.call.PatchChanged;
import org.tenfour.call.PriorityState;
import org.tenfour.call.priority.PriorityStore;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;

/**
 * All that a group's controller uses and does not own.
 *
 * @param aliases a user's active functional aliases
 * @param locations the location-info of a user's last known position
 * @param changed hears of each change in the call
 * @param prioritised hears of each change in the priority state
 * @param patched hears of each change of the temporary group that the group is in
 */
record Surroundings(
    Directory directory,
    Membership membership,
    Function<McpttId, List<AliasId>> aliases,
    Function<McpttId, Optional<Part>> locations,
    ParticipantHome home,
    Neighbours neighbours,
    MediaConnectionFactory media,
    PriorityStore store,
    Duration answerTimeout,
    Consumer<CallChanged> changed,
    BiConsumer<GroupId, PriorityState> prioritised,
    Consumer<PatchChanged> patched) {

  /** A user whom the directory does not know has the default permissions. */
  Permissions permissionsOf(McpttId user) {
    return directory.view().user(user).map(User::permissions).orElse(Permissions.DEFAULT);
  }
}
