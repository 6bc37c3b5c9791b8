package org.tenfour.floor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Who may talk at the same time (TS 24.380 4.1.1). */
record Sharing(FloorRules rules) {
  /** A user in their own emergency takes any place that the mode has. */
  boolean fits(Request request, List<Request> talkers) {
    if (talkers.isEmpty()) {
      return true;
    }
    Rank rank = request.rank();
    return switch (rules.mode()) {
      case NORMAL, AUDIO_CUT_IN -> false;
      case DUAL ->
          talkers.size() == 1 && (rank.isOwnEmergency() || rank.preempts(talkers.get(0).rank()));
      case MULTI_TALKER ->
          talkers.size() < rules.maxTalkers()
              && (rank.isOwnEmergency() || request.from().profile().multiTalker());
    };
  }

  /**
   * The fewest talkers that must stop for the request to fit: the lowest, and of equals the
   * earliest. None if it cannot pre-empt enough of them.
   */
  List<Request> displacedBy(Request request, List<Request> talkers) {
    List<Request> staying = new ArrayList<>(talkers);
    staying.sort(Comparator.comparing(Request::rank, Rank.LOWEST_FIRST));
    List<Request> displaced = new ArrayList<>();
    while (!fits(request, staying)) {
      if (!request.rank().preempts(staying.get(0).rank())) {
        return List.of();
      }
      displaced.add(staying.remove(0));
    }
    return displaced;
  }
}
