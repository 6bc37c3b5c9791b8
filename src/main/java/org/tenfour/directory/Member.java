package org.tenfour.directory;

import org.tenfour.wire.id.McpttId;

/**
 * A user's place in a group. The user need not exist yet.
 *
 * @param priority the highest floor priority that the member may ask for
 * @param mayInitiate allow-initiate-conference of TS 24.481
 * @param mayJoin join-handling of TS 24.481
 * @param mayMultiTalk multi-talker-allowed
 * @param mayWatch on-network-allow-conference-state and on-network-allow-getting-affiliation-list
 */
public record Member(
    McpttId id,
    int priority,
    boolean required,
    boolean receiveOnly,
    boolean mayInitiate,
    boolean mayJoin,
    boolean mayMultiTalk,
    boolean mayWatch) {

  /** The same place for one of a link's radios, which no call waits for. */
  Member standingFor(McpttId radio) {
    return new Member(
        radio, priority, false, receiveOnly, mayInitiate, mayJoin, mayMultiTalk, mayWatch);
  }
}
