package org.tenfour.ambient;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.CallerProxy;
import org.tenfour.call.Commencement;
import org.tenfour.call.Enclosures;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.PrivateHome;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.Progress;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Holds back a caller's request until it is vetted and logged, and then follows its call. */
final class CallerGate extends CallerProxy implements Seat {
  /** 11.1.6.4.2. The cause goes to the audit log alone. */
  private static final Refusal NOT_INVITED =
      new Refusal(480, "the called user could not be invited");

  /** This lock guards the two. What the call says takes no lock, as it may come with the seat's. */
  private Seat seat = Seat.NONE;

  private boolean left;

  private volatile @Nullable Use use;

  CallerGate(Caller caller) {
    super(caller);
  }

  Seat start(Uses uses, PrivateRequest request, PrivateHome next) {
    uses.begin(
            party().user(),
            request.particulars(),
            request.targets(),
            request.floorControl() && request.terms() != null,
            this)
        .thenAccept(allowed -> proceed(allowed, request, next))
        .exceptionally(
            failure -> {
              turnDown(Refusal.of(failure));
              return null;
            });
    return this;
  }

  private synchronized void proceed(Use allowed, PrivateRequest request, PrivateHome next) {
    use = allowed;
    allowed.onRelease(
        reason -> {
          release(reason);
          leave(reason);
        });
    if (!left) {
      // 11.1.6.3.1.1 step 13. Another service has no place in it.
      seat =
          next.request(
              request
                  .with(Commencement.FORCED_AUTOMATIC)
                  .with(allowed.listening().type().toInfo().without(McpttParam.SESSION_TYPE))
                  .with(new Enclosures(Map.of(), request.enclosures().keyManagement())),
              this);
      cleared(Map.of(Listening.FEATURE_CAPS, Listening.MAY_RELEASE));
    }
  }

  private void turnDown(Refusal refusal) {
    Optional.ofNullable(use).ifPresent(known -> known.note(refusal));
    super.refuse(refusal);
  }

  @Override
  public void release(McpttInfo parting) {
    Use ended = Objects.requireNonNull(use);
    if (!ended.isControlledHere()) {
      ended.note(parting);
    }
    super.release(ended.listening().parting(true, parting));
  }

  /** Nothing rings. */
  @Override
  public void progress(SessionId session, Progress progress) {}

  /** 11.1.6.4.2: the caller may always release. */
  @Override
  public void admit(Admission admission) {
    Objects.requireNonNull(use).answer();
    super.admit(
        admission.with(admission.enclosures().with(Listening.FEATURE_CAPS, Listening.MAY_RELEASE)));
  }

  @Override
  public void refuse(Refusal refusal) {
    Use failed = Objects.requireNonNull(use);
    failed.note(refusal);
    super.refuse(failed.isControlledHere() && refusal.status() != 500 ? NOT_INVITED : refusal);
  }

  @Override
  public synchronized CompletionStage<Renegotiated> renegotiate(
      @Nullable MediaTerms terms, Indications indications) {
    return seat.renegotiate(terms, indications);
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
}
