package org.tenfour.preestablished;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.CallControl.Acknowledge;
import org.tenfour.wire.floor.CallControl.Connect;
import org.tenfour.wire.floor.CallControl.Disconnect;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** A client that asks for a call by REFER (TS 24.379 10.1.1.3.1.2 and 10.1.2.3.2.1). */
public final class SessionCaller implements Caller {
  private static final Refusal WITHDRAWN = new Refusal(487, "the call has ended");

  private final Session session;
  private final Party party;
  private final SessionCall call;
  private final MediaTerms terms;
  private final Optional<MediaTerms> modification;
  private final CompletableFuture<Optional<Refusal>> outcome = new CompletableFuture<>();
  private final CompletableFuture<Map<String, String>> clearance = new CompletableFuture<>();
  private SessionType kind = SessionType.PREARRANGED;
  private String group = "";

  SessionCaller(
      Session session,
      Party party,
      MediaTerms asked,
      boolean floorControl,
      Optional<MediaTerms> modification) {
    this.session = session;
    this.party = party;
    this.modification = modification;
    call = new SessionCall(session, asked.media().receives(), floorControl);
    terms = call.asTheCallSees(asked);
  }

  /** For the request to the controlling role. */
  public MediaTerms terms() {
    return terms;
  }

  /**
   * Takes the session, and asks for the call.
   *
   * @param called the group; empty in a private call
   * @return fails with what can be refused at once, and the session is then as it was
   */
  public CompletionStage<Void> start(
      SessionType type, String called, Function<Caller, Seat> request) {
    return CompletableFuture.runAsync(
        () -> {
          if (!session.isFree()) {
            throw new Refusal(486, "the pre-established session is in use").exception();
          }
          kind = type;
          group = called;
          session.occupy(call);
          session.anchor.expectCall();
          try {
            call.seat = request.apply(this);
          } catch (RuntimeException e) {
            call.end();
            throw e;
          }
          session.signals.stop();
          modification.ifPresent(session::adopt);
          if (type != SessionType.AMBIENT_LISTENING) {
            clearance.complete(Map.of());
          }
          ended()
              .thenRun(
                  () -> {
                    clearance.completeExceptionally(WITHDRAWN.exception());
                    outcome.complete(Optional.of(WITHDRAWN));
                  });
        },
        session.owner);
  }

  /** Of a request that has started: empty once the caller is in the call. */
  public CompletionStage<Optional<Refusal>> outcome() {
    return outcome;
  }

  /**
   * Of a request that has started: the headers of the REFER's 200, or its refusal. The checks of
   * ambient listening wait for the audit log (TS 24.379 11.1.6.3.1.4).
   */
  public CompletionStage<Map<String, String>> clearance() {
    return clearance;
  }

  @Override
  public void cleared(Map<String, String> headers) {
    post(() -> clearance.complete(headers));
  }

  @Override
  public void admit(Admission admission) {
    cleared(admission.enclosures().headers());
    post(
        () -> {
          session.signals.connect(
              new Connect(
                  true,
                  call.identify(kind, admission.session()),
                  call.streams(),
                  group,
                  admission.sequel().info() != null
                      ? Warning.INFO_PENDING.text()
                      : admission.warnings().stream().findFirst().map(Warning::text).orElse(""),
                  Optional.of(!admission.unconfirmed()),
                  "",
                  admission.info().get(McpttParam.CALLED_PARTY_ID).map(McpttId::uri).orElse("")),
              reason -> {
                if (reason != Acknowledge.ACCEPTED) {
                  call.abandon();
                }
              });
          call.attach(admission.media());
          call.establish();
          follow(admission.sequel());
          outcome.complete(Optional.empty());
        });
  }

  /** A re-INVITE confirms a priority call, and gives the session the call's Resource-Priority. */
  private void follow(Sequel sequel) {
    Urgency urgency = sequel.urgency();
    if (urgency != Urgency.NORMAL) {
      Notice notice =
          Notice.EMPTY.with(
              urgency == Urgency.EMERGENCY
                  ? McpttParam.EMERGENCY_IND
                  : McpttParam.IMMINENT_PERIL_IND,
              true);
      call.tell(dialog -> dialog.announce(notice, urgency));
    }
    Notice info = sequel.info();
    if (info != null && !info.equals(Notice.EMPTY)) {
      call.tell(dialog -> dialog.inform(info));
    }
  }

  /** Once the REFER has been answered, Disconnect carries the warning. */
  @Override
  public void refuse(Refusal refusal) {
    post(
        () -> {
          outcome.complete(Optional.of(refusal));
          if (clearance.completeExceptionally(refusal.exception())) {
            call.end();
            return;
          }
          boolean busy = refusal.status() == 486 || refusal.status() == 600;
          call.disconnect(
              infoIn(refusal),
              busy ? OptionalInt.of(Disconnect.BUSY) : OptionalInt.empty(),
              refusal.warning());
        });
  }

  private static McpttInfo infoIn(Refusal refusal) {
    try {
      return McpttInfo.in(refusal.body()).orElse(McpttInfo.EMPTY);
    } catch (MalformedException e) {
      return McpttInfo.EMPTY; // a partner's
    }
  }

  @Override
  public CompletionStage<Optional<String>> nameDialog() {
    return session.dialog.nameDialog();
  }

  @Override
  public Party party() {
    return party;
  }

  @Override
  public boolean needsOwnPorts() {
    return false;
  }

  @Override
  public void announce(Notice notice, Urgency urgency) {
    post(() -> call.tell(dialog -> dialog.announce(notice, urgency)));
  }

  @Override
  public void knows(Urgency urgency) {
    post(() -> call.tell(dialog -> dialog.knows(urgency)));
  }

  @Override
  public void inform(Notice notice) {
    post(() -> call.tell(dialog -> dialog.inform(notice)));
  }

  @Override
  public void release() {
    release(McpttInfo.EMPTY);
  }

  @Override
  public void release(McpttInfo parting) {
    post(() -> call.disconnect(parting, OptionalInt.empty(), ""));
  }

  @Override
  public boolean engaged() {
    return true;
  }

  @Override
  public CompletionStage<Void> ended() {
    return call.ended;
  }

  private void post(Runnable task) {
    session.owner.execute(
        () -> {
          if (!call.ended.isDone()) {
            task.run();
          }
        });
  }
}
