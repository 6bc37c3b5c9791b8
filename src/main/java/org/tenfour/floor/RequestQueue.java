package org.tenfour.floor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.floor.QueueInfo;

/** The active floor request queue: by rank, then by arrival, and one request per participant. */
final class RequestQueue {
  private final List<Request> requests = new ArrayList<>();

  /** Replaces an earlier request of the same participant. */
  void add(Request request) {
    remove(request.from());
    requests.add(request);
    reorder();
  }

  /** Follows a change of ranks. Equals keep their order. */
  void reorder() {
    requests.sort(Comparator.comparing(Request::rank, Rank.LOWEST_FIRST.reversed()));
  }

  boolean remove(FloorParticipant participant) {
    return requests.removeIf(request -> request.from() == participant);
  }

  boolean contains(Request request) {
    return requests.contains(request);
  }

  Optional<Request> of(FloorParticipant participant) {
    return requests.stream().filter(request -> request.from() == participant).findFirst();
  }

  QueueInfo info(FloorParticipant participant) {
    return of(participant)
        .map(request -> new QueueInfo(position(request), request.priority()))
        .orElse(new QueueInfo(QueueInfo.NOT_QUEUED, 0));
  }

  List<Request> inOrder() {
    return List.copyOf(requests);
  }

  int size() {
    return requests.size();
  }

  /** Urgent requests can make the queue longer than the field can count. */
  private int position(Request request) {
    int position = requests.indexOf(request) + 1;
    return position < QueueInfo.NOT_QUEUED ? position : QueueInfo.WITHHELD;
  }
}
