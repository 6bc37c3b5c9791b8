package org.tenfour.call.group;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.tenfour.call.CallChanged;
import org.tenfour.call.ParticipantHome;
import org.tenfour.directory.Directory;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * All that a group's controller uses and does not own.
 *
 * @param affiliated a group's affiliated users, each with the clients that affiliated
 */
record Surroundings(
    Directory directory,
    Function<GroupId, Map<McpttId, Set<ClientId>>> affiliated,
    ParticipantHome home,
    MediaConnectionFactory media,
    Duration answerTimeout,
    Consumer<CallChanged> changed) {}
