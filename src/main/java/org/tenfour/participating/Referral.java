package org.tenfour.participating;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Caller;
import org.tenfour.call.CallerProxy;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Redirection;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.priority.Screening;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.xml.McpttInfo;

/**
 * A user's call to a group that may be a partner's, or may refer the caller to one. A partner does
 * not know the user's permissions, so they are enforced here.
 */
final class Referral extends CallerProxy implements Seat {
  /** A temporary group refers to a constituent, which refers to nothing. */
  private static final int MAX_REDIRECTIONS = 1;

  private final Homes homes;

  private CallRequest request;
  private Seat seat = Seat.NONE;
  private @Nullable Notice withheld;
  private int redirections;
  private boolean left;
  private Runnable intention = () -> {};

  Referral(Homes homes, CallRequest request, Caller caller) {
    super(caller);
    this.homes = homes;
    this.request = request;
  }

  synchronized void send() {
    CallRequest sent = request;
    if (homes.isRemote(request.group())) {
      Screening screening = Screening.of(homes.authorityOf(party().user()), request.indications());
      withheld = screening.reply();
      sent = request.with(screening.allowed());
    }
    seat = homes.of(request.group()).request(sent, this);
    if (request.affiliatesImplicitly()) {
      intention = homes.intend(party(), request.group());
      ended().thenRun(intention);
    }
  }

  /** TS 29.379 6.6.2.1.5. */
  @Override
  public synchronized void refuse(Refusal refusal) {
    intention.run();
    Optional<Redirection> redirection = Redirection.in(refusal, request.type());
    if (refusal.status() >= 400) {
      super.refuse(refusal);
    } else if (left || redirection.isEmpty() || redirections++ == MAX_REDIRECTIONS) {
      super.refuse(
          new Refusal(480, "the group's server has redirected the call to no usable place"));
    } else {
      Redirection to = redirection.get();
      request = request.redirected(to.group(), to.type(), to.target());
      try {
        send();
      } catch (RefusedException e) {
        super.refuse(e.refusal());
      }
    }
  }

  @Override
  public synchronized void admit(Admission admission) {
    if (request.affiliatesImplicitly()) {
      homes.affiliate(party(), request.group(), intention);
    }
    super.admit(
        new Admission(
            admission.session(),
            admission.media(),
            admission.floor(),
            admission.warnings(),
            admission.unconfirmed(),
            admission.sequel().telling(withheld),
            admission.info()));
  }

  @Override
  public synchronized CompletionStage<Renegotiated> renegotiate(
      @Nullable MediaTerms terms, Indications indications) {
    return homes.isRemote(request.group())
        ? homes.screened(party().user(), seat, terms, indications)
        : seat.renegotiate(terms, indications);
  }

  @Override
  public synchronized void leave() {
    left = true;
    seat.leave();
  }

  @Override
  public synchronized void leave(McpttInfo parting) {
    left = true;
    seat.leave(parting);
  }

  @Override
  public synchronized void lose() {
    left = true;
    seat.lose();
  }

  @Override
  public synchronized void missed(Notice notice) {
    seat.missed(notice);
  }
}
