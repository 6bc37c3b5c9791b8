package org.tenfour.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.floor.QueueInfo;

/** The active floor request queue: by rank, then by arrival, and one request per participant. */
final class RequestQueue {
  private final List<Request> requests = new ArrayList<>();

  /** Replaces an earlier request of the same participant. */
  void add(Request request) {
    remove(request.from());
    int at = 0;
    while (at < requests.size() && !request.rank().queuesAheadOf(requests.get(at).rank())) {
      at++;
    }
    requests.add(at, request);
  }

  boolean remove(FloorParticipant participant) {
    return requests.removeIf(request -> request.from() == participant);
  }

  Optional<Request> takeHead() {
    return requests.isEmpty() ? Optional.empty() : Optional.of(requests.remove(0));
  }

  Optional<Request> of(FloorParticipant participant) {
    return requests.stream().filter(request -> request.from() == participant).findFirst();
  }

  QueueInfo info(FloorParticipant participant) {
    return of(participant)
        .map(request -> new QueueInfo(requests.indexOf(request) + 1, request.rank().priority()))
        .orElse(new QueueInfo(QueueInfo.NOT_QUEUED, 0));
  }

  /** True when the request pre-empts every other that waits. */
  boolean yieldsTo(Request request) {
    return requests.stream()
        .allMatch(other -> other.from() == request.from() || request.rank().preempts(other.rank()));
  }

  List<Request> inOrder() {
    return List.copyOf(requests);
  }

  int size() {
    return requests.size();
  }
}
