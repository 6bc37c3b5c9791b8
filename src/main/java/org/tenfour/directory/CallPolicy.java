package org.tenfour.directory;

import java.time.Duration;
import java.util.Optional;
import org.tenfour.floor.FloorMode;

/**
 * How a group's calls are run. The names in brackets are those of TS 24.481.
 *
 * @param minimumToStart invited members who must accept (on-network-minimum-number-to-start)
 * @param minimumAffiliated on-network-minimum-number-of-affiliated-members
 * @param requiredTimeout TNG1
 * @param abandonWithoutRequired whether the call is abandoned, or proceeds, when TNG1 expires
 * @param maxDuration TNG3; without it a chat call has no limit, and a prearranged one the default
 * @param emergencyTimeout TNG2, which also bounds an imminent peril
 * @param answerEarly answer the caller before any member has, and keep its speech for them
 * @param preconfiguredOnly preconfigured-group-use-only: no calls and no alerts
 * @param maxTalkers for {@link FloorMode#MULTI_TALKER}
 * @param homedInIwf the group is the radio system's, so TS 29.379 governs its controlling role
 */
public record CallPolicy(
    int minimumToStart,
    int minimumAffiliated,
    Duration requiredTimeout,
    boolean abandonWithoutRequired,
    Optional<Duration> maxDuration,
    Duration emergencyTimeout,
    boolean answerEarly,
    boolean preconfiguredOnly,
    boolean allowEmergencyCall,
    boolean allowImminentPerilCall,
    boolean allowEmergencyAlert,
    FloorMode floorMode,
    int maxTalkers,
    boolean homedInIwf) {

  public static final Duration DEFAULT_PREARRANGED_DURATION = Duration.ofHours(12);

  public static final CallPolicy DEFAULT =
      new CallPolicy(
          1,
          0,
          Duration.ofSeconds(5),
          false,
          Optional.empty(),
          Duration.ofHours(24),
          false,
          false,
          true,
          true,
          true,
          FloorMode.NORMAL,
          2,
          false);
}
