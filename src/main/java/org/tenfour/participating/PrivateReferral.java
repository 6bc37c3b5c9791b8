package org.tenfour.participating;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.CallerProxy;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.PrivateHome;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.priority.PrivatePriority;
import org.tenfour.call.priority.Screening;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/**
 * A user's private call on its way to a controlling function. A partner's does not know the user's
 * permissions, so they are enforced here.
 */
final class PrivateReferral extends CallerProxy implements Seat {
  private static final int MULTIPLE_CHOICES = 300;

  private final PrivateHomes homes;
  private PrivateRequest request;
  private Seat seat = Seat.NONE;
  private @Nullable Notice withheld;
  private boolean remote;
  private boolean left;

  PrivateReferral(PrivateHomes homes, PrivateRequest request, Caller caller) {
    super(caller);
    this.homes = homes;
    this.request = request;
  }

  synchronized void send() {
    try {
      Optional<PrivateHome> partner = homes.remote(request);
      remote = partner.isPresent();
      if (partner.isPresent()) {
        Screening screening =
            PrivatePriority.ofCall(homes.permissionsOf(party().user()), request.indications());
        PrivatePriority.checkResourcePriority(request.indications(), Urgency.NORMAL);
        withheld = screening.reply();
        seat = partner.get().request(request.with(screening.allowed()), this);
      } else {
        seat = homes.local.request(request, this);
      }
    } catch (RefusedException e) {
      request = followed(e.refusal()).orElseThrow(() -> e);
      send();
    }
  }

  @Override
  public synchronized void refuse(Refusal refusal) {
    Optional<PrivateRequest> next = followed(refusal);
    if (next.isPresent()) {
      request = next.get();
      try {
        send();
      } catch (RefusedException e) {
        super.refuse(e.refusal());
      }
    } else if (refusal.status() >= 400 || holderIn(refusal).isPresent()) {
      super.refuse(refusal);
    } else {
      super.refuse(new Refusal(480, "the partner has redirected the call to no usable place"));
    }
  }

  /** A caller who has made no keys for the alias need not ask again itself. */
  private Optional<PrivateRequest> followed(Refusal refusal) {
    return holderIn(refusal)
        .filter(holder -> !left && request.enclosures().keyManagement() == null)
        .map(holder -> request.resolvedTo(List.of(holder)));
  }

  private Optional<McpttId> holderIn(Refusal refusal) {
    try {
      return refusal.status() == MULTIPLE_CHOICES && request.isToAlias()
          ? McpttInfo.in(refusal.body()).flatMap(McpttInfo::requestedUser)
          : Optional.empty();
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  @Override
  public synchronized void admit(Admission admission) {
    super.admit(admission.with(admission.sequel().telling(withheld)));
  }

  @Override
  public synchronized CompletionStage<Renegotiated> renegotiate(
      @Nullable MediaTerms terms, Indications indications) {
    return remote
        ? homes.screened(party().user(), seat, terms, indications)
        : seat.renegotiate(terms, indications);
  }

  @Override
  public void leave() {
    leave(McpttInfo.EMPTY);
  }

  @Override
  public synchronized void leave(McpttInfo parting) {
    left = true;
    seat.leave(parting);
  }

  @Override
  public synchronized CompletionStage<Optional<String>> announceTransfer() {
    return seat.announceTransfer();
  }
}
