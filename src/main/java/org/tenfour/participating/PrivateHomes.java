package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Partners;
import org.tenfour.call.PrivateHome;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.priority.PrivatePriority;
import org.tenfour.call.priority.Screening;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Permissions;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.id.McpttId;

/** Finds the controlling function of a private call. */
@Singleton
public final class PrivateHomes {
  final PrivateHome local;
  private final Directory directory;
  private final Partners partners;

  @Inject
  PrivateHomes(Directory directory, PrivateHome local, Partners partners) {
    this.directory = directory;
    this.local = local;
    this.partners = partners;
  }

  /** Empty when the call is controlled here. Only a partner knows who holds its aliases. */
  Optional<PrivateHome> remote(PrivateRequest request) {
    if (request.targets().size() > 1) {
      return Optional.empty();
    }
    return directory
        .view()
        .homeOf(request.targets().get(0))
        .filter(partner -> partner.controlsPrivateCalls() || request.calledAlias().isPresent())
        .map(partners::privateCallsAt);
  }

  Permissions permissionsOf(McpttId user) {
    return directory.view().standingOf(user).permissions();
  }

  /**
   * A re-INVITE on its way to a partner's controlling function, held to the user's own permissions.
   */
  public CompletionStage<Renegotiated> screened(
      McpttId user, Seat seat, @Nullable MediaTerms terms, Indications indications) {
    Screening screening;
    try {
      screening = PrivatePriority.ofChange(user, permissionsOf(user), indications);
    } catch (RefusedException e) {
      return CompletableFuture.failedFuture(e);
    }
    return seat.renegotiate(terms, screening.allowed())
        .thenApply(
            result -> new Renegotiated(result.floor(), result.sequel().telling(screening.reply())));
  }
}
