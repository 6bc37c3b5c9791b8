package org.tenfour.call.group;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.CallerProxy;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.refusal.Refusal;

/**
 * Affiliates those who call or alert one group, and undoes that for a call that fails (TS 29.379
 * 9.2.1.2.11).
 */
final class ImplicitAffiliations {
  private final Scope scope;
  private final Predicate<Party> stays;

  /** Callers whose affiliation is on its way to the disk. */
  private final Set<Participant> affiliating = new HashSet<>();

  /** The clients that only a request without an answer has affiliated. */
  private final Set<Party> provisional = new HashSet<>();

  /** Clients whose affiliation is being taken back, once for each write. */
  private final List<Party> undoing = new ArrayList<>();

  /** The predicate says whether a client stays affiliated although its request has failed. */
  ImplicitAffiliations(Scope scope, Predicate<Party> stays) {
    this.scope = scope;
    this.stays = stays;
  }

  /** The caller as the group must know it, so that its answer is noticed here. */
  Caller watch(Caller caller) {
    return new CallerProxy(caller) {
      @Override
      public void admit(Admission admission) {
        provisional.remove(party());
        super.admit(admission);
      }

      @Override
      public void refuse(Refusal refusal) {
        failed(party());
        super.refuse(refusal);
      }
    };
  }

  boolean isNeededBy(Party party) {
    return undoing.contains(party) || !scope.clientsOf(party.user()).contains(party.client());
  }

  /** Those who are about to come into the call. */
  List<Party> callers() {
    return affiliating.stream().map(Participant::party).toList();
  }

  /**
   * Goes on once the caller is affiliated, or refuses it.
   *
   * @param urgent it goes on even if the affiliation cannot be stored
   * @param next is told whether it was stored
   */
  void affiliate(Caller caller, boolean urgent, Consumer<Boolean> next) {
    affiliating.add(caller);
    store(caller.party())
        .whenCompleteAsync(
            (done, failure) -> {
              if (failure == null) {
                provisional.add(caller.party());
              }
              if (!affiliating.remove(caller)) {
                failed(caller.party());
              } else if (failure == null || (urgent && isOfStorage(failure))) {
                next.accept(failure == null);
              } else {
                caller.refuse(Refusal.of(failure));
              }
            },
            scope.owner());
  }

  /** Fails only when the sender may not affiliate. */
  CompletionStage<Void> affiliateForAlert(Party sender) {
    return store(sender)
        .exceptionallyCompose(
            failure ->
                isOfStorage(failure)
                    ? CompletableFuture.completedFuture(null)
                    : CompletableFuture.failedFuture(failure));
  }

  void left(Participant participant) {
    affiliating.remove(participant);
    failed(participant.party());
  }

  private CompletionStage<Void> store(Party party) {
    return scope.around().membership().affiliateImplicitly(party, scope.id());
  }

  private static boolean isOfStorage(Throwable failure) {
    return Refusal.of(failure).status() >= 500;
  }

  /** Decides after the current event, which may be that of a second call of the same client. */
  private void failed(Party party) {
    if (provisional.contains(party)) {
      scope.owner().execute(() -> undo(party));
    }
  }

  private void undo(Party party) {
    if (!callers().contains(party) && provisional.remove(party) && !stays.test(party)) {
      undoing.add(party);
      scope
          .around()
          .membership()
          .deaffiliate(party, scope.id())
          .whenCompleteAsync((done, failure) -> undoing.remove(party), scope.owner());
    }
  }
}
