package org.tenfour.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.RejectCause;

/** The arbitration logic of TS 24.380 6.3.4 and 6.3.6: who talks, who waits and who must stop. */
final class Arbiter {
  /** What became of a request. */
  enum Decision {
    GRANTED,
    /** It waits only for a revoked talker to stop. */
    PREEMPTING,
    /** A controlling function elsewhere will decide. */
    PASSED_ON,
    QUEUED,
    QUEUE_FULL,
    REFUSED
  }

  private final Floor floor;
  private final FloorPolicy policy;

  private final Sharing sharing;
  private final Scheduler clock;
  private final RequestQueue queue = new RequestQueue();

  /** Oldest first. */
  private final List<Grant> grants = new ArrayList<>();

  Arbiter(Floor floor, FloorPolicy policy, FloorRules rules, Scheduler clock) {
    this.floor = floor;
    this.policy = policy;
    this.clock = clock;

    sharing = new Sharing(rules);
  }

  RequestQueue queue() {
    return queue;
  }

  List<Grant> grants() {
    return List.copyOf(grants);
  }

  List<Request> talking() {
    return grants.stream().map(Grant::request).toList();
  }

  boolean isIdle() {
    return grants.isEmpty();
  }

  /** True for the second talker of a dual floor. */
  boolean overrides(FloorParticipant talker) {
    return floor.mode() == FloorMode.DUAL && grants.size() == 2 && grants.get(1).talker() == talker;
  }

  /**
   * 6.3.5.4.4, for a participant that may ask and does not hold the floor.
   *
   * @param tellTalker how it hears of a grant that is made at once
   */
  Decision ask(Request request, Consumer<Grant> tellTalker) {
    Optional<Grant> lingering = grantOf(request.from());
    if (lingering.isPresent()) {
      int place = grants.indexOf(lingering.get());
      grants.remove(place);
      give(request, place, tellTalker);
    } else if (floor.uplink() != null) {
      queue.add(request);
      settle();
      return Decision.PASSED_ON;
    } else if (floor.mode() == FloorMode.AUDIO_CUT_IN && !cutIn(request)) {
      return Decision.REFUSED;
    } else if (floor.mode() == FloorMode.AUDIO_CUT_IN || mayStart(request)) {
      // A cut-in floor has a queue only when an uplink has left one behind.
      give(request, grants.size(), tellTalker);
    } else {
      return enqueue(request);
    }
    settle();
    return Decision.GRANTED;
  }

  /**
   * The talker has stopped. The floor stays taken until the others have heard all that it said,
   * unless a pre-emptor counts on its place.
   */
  void finish(Grant grant) {
    boolean awaited =
        grant.revoked()
            && queue.inOrder().stream().anyMatch(waiting -> waiting.rank().preempts(grant.rank()));
    if (grant.talker().hasBacklog() && !awaited) {
      grant.linger();
      grant.talker().forbid();
      floor.tell(grant.talker());
    } else {
      remove(grant);
    }
    settle();
  }

  /** Ends the turn at once, without T3. */
  void cutOff(Grant grant) {
    remove(grant);
    settle();
  }

  /** Revokes without T3. Like {@link #give} and {@link #remove}, it is followed by settling. */
  void displace(Grant grant) {
    if (!grant.lingers()) {
      grant.revoke(RejectCause.REVOKE_PREEMPTED);
    }
    remove(grant);
  }

  /** How many may talk at once by the floor's own rules. */
  int room() {
    return switch (sharing.rules().mode()) {
      case NORMAL, AUDIO_CUT_IN -> 1;
      case DUAL -> 2;
      case MULTI_TALKER -> sharing.rules().maxTalkers();
    };
  }

  /** Acts on the ranks as they now stand. Every change ends here. */
  void settle() {
    queue.reorder();
    boolean moved;
    do {
      moved = floor.uplink() == null && advanceQueue();
    } while (moved);
    floor.settled();
  }

  void close() {
    grants.forEach(Grant::stop);
    grants.clear();
  }

  /** Clears the floor, unless its talker is more urgent. */
  private boolean cutIn(Request request) {
    for (Grant current : grants()) {
      if (current.rank().isMoreUrgentThan(request.rank())) {
        return false;
      }
      displace(current);
    }
    return true;
  }

  private boolean mayStart(Request request) {
    return sharing.fits(request, talking())
        && nextTalkers(request.from()).stream()
            .filter(queue::contains)
            .allMatch(waiting -> request.rank().queuesAheadOf(waiting.rank()));
  }

  private Decision enqueue(Request request) {
    List<Request> next = nextTalkers(request.from());
    boolean preempts =
        sharing.fits(request, next)
            ? grants.stream().anyMatch(grant -> request.rank().preempts(grant.rank()))
            : !sharing.displacedBy(request, next).isEmpty();
    if (!preempts && !request.mayQueue()) {
      return Decision.REFUSED;
    }
    boolean full = queue.of(request.from()).isEmpty() && queue.size() >= policy.queueSize();
    if (full && !preempts && !request.rank().isUrgent()) {
      return Decision.QUEUE_FULL;
    }
    queue.add(request);
    settle();
    if (request.from().holdsFloor()) {
      return Decision.GRANTED;
    }
    return preempts ? Decision.PREEMPTING : Decision.QUEUED;
  }

  /** Makes the first grant or pre-emption (6.3.4.4.7) that is due. False when there is none. */
  private boolean advanceQueue() {
    List<Request> next = staying();
    boolean first = true;
    for (Request request : queue.inOrder()) {
      List<Request> displaced = sharing.displacedBy(request, next);
      if (!displaced.isEmpty()) {
        displaced.forEach(talker -> preempt(grantOf(talker.from()).orElseThrow()));
        return true;
      }
      if (!sharing.fits(request, next)) {
        dropUnlessQueueing(request);
      } else if (first && sharing.fits(request, talking())) {
        give(request, grants.size(), Grant::announceUntilHeard);
        return true;
      } else {
        first = false;
        next.add(request);
        if (request.rank().isEmergency()) {
          grants.forEach(Grant::hurry);
        }
      }
    }
    return false;
  }

  /** A pre-emptor that has been overtaken would now have to queue. */
  private void dropUnlessQueueing(Request request) {
    if (!request.mayQueue()) {
      queue.remove(request.from());
      request.from().denied(RejectCause.DENY_ANOTHER_HAS_PERMISSION);
    }
  }

  private void preempt(Grant grant) {
    if (grant.lingers()) {
      remove(grant);
    } else {
      grant.revoke(RejectCause.REVOKE_PREEMPTED);
    }
  }

  /** Who will talk once the revoked have stopped, leaving out one participant's request. */
  private List<Request> nextTalkers(FloorParticipant without) {
    List<Request> next = staying();
    for (Request waiting : queue.inOrder()) {
      if (waiting.from() != without && sharing.fits(waiting, next)) {
        next.add(waiting);
      }
    }
    return next;
  }

  private List<Request> staying() {
    return new ArrayList<>(grants.stream().filter(g -> !g.revoked()).map(Grant::request).toList());
  }

  Optional<Grant> grantOf(FloorParticipant talker) {
    return grants.stream().filter(grant -> grant.talker() == talker).findFirst();
  }

  void give(Request request, int place, Consumer<Grant> tellTalker) {
    boolean overriding = floor.mode() == FloorMode.DUAL && place > 0;
    Grant grant = new Grant(request, policy, overriding, clock, this::finish);
    grants.add(place, grant);
    queue.remove(request.from());
    request.from().permit(grant);
    tellTalker.accept(grant);
    floor.began(grant);
  }

  void remove(Grant grant) {
    grant.stop();
    grants.remove(grant);
    grant.talker().forbid();
    grant.talker().discardBacklog();
    floor.ended(grant);
  }
}
