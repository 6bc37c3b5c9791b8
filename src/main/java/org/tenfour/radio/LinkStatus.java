package org.tenfour.radio;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tenfour.radio.link.Fault;
import org.tenfour.wire.id.Talkgroup;

/**
 * How a radio link is doing.
 *
 * @param cause why it is down; empty while it is up
 * @param faults what has been counted since it was set
 */
public record LinkStatus(
    Optional<String> cause, List<OfTalkgroup> talkgroups, Map<Fault, Long> faults) {
  /** Affiliated says whether the link or any of its radios is. */
  public record OfTalkgroup(Talkgroup talkgroup, boolean affiliated, boolean inCall) {}
}
