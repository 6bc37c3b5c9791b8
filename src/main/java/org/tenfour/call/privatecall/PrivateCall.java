package org.tenfour.call.privatecall;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.CalledHome;
import org.tenfour.call.Caller;
import org.tenfour.call.Commencement;
import org.tenfour.call.Conduct;
import org.tenfour.call.Enclosures;
import org.tenfour.call.Ending;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Participant;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.PrivateSummary;
import org.tenfour.call.Progress;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.PrivateCallPolicy;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaListener;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * One private call (TS 29.379 11.1.3.1 and 11.1.3.2), from its request to its release. It runs on
 * its own executor.
 */
final class PrivateCall implements MediaListener {
  private static final Refusal ENDED = new Refusal(480, "the call has ended");

  /** What a call uses and does not own. */
  record Surroundings(
      Directory directory,
      CalledHome home,
      MediaConnectionFactory media,
      Scheduler clock,
      StandingEmergencies emergencies) {}

  /** Completes when the call has let go of everything. */
  final CompletableFuture<Void> over = new CompletableFuture<>();

  private final Surroundings around;
  private final Executor owner;
  private final SessionId id;
  private final PrivateRequest request;
  private final Caller caller;
  private final Conduct conduct;
  private final Instant started;
  private final PrivateCallPolicy policy;
  private final Emergency emergency;
  private final List<Side> ringing = new ArrayList<>();
  private final List<Refusal> declines = new ArrayList<>();
  private final Notice notice;
  private final @Nullable Notice withheld;
  private @Nullable MediaSession media;
  private @Nullable Side calling;
  private @Nullable Talk talk;
  private boolean admitted;
  private boolean rang;
  private Timer longest = Timer.STOPPED;
  private FloorStatus floor = FloorStatus.IDLE;
  private volatile PrivateSummary summary;

  /**
   * @param withheld what the caller is to be told of a part of its request that was not granted
   */
  PrivateCall(
      Surroundings around,
      Executor owner,
      SessionId id,
      PrivateRequest request,
      Caller caller,
      Conduct conduct,
      @Nullable Notice withheld) {
    this.around = around;
    this.owner = owner;
    this.id = id;
    this.request = request;
    this.caller = caller;
    this.conduct = conduct;
    this.withheld = withheld;
    McpttId user = caller.party().user();
    started = around.clock().now();
    // The caller's own limits count; a partner's user has none here, so then the called user's do.
    DirectoryView view = around.directory().view();
    policy = view.standingOf(view.user(user).isPresent() ? user : request.targets().get(0)).calls();
    Indications indications = request.indications();
    emergency = new Emergency(around.emergencies(), user, request);
    Notice news = emergency.open(indications);
    McpttInfo info = request.particulars().and(news.info());
    AliasId alias = indications.alias();
    notice =
        new Notice(
            alias == null ? info : info.with(McpttParam.FUNCTIONAL_ALIAS, alias),
            news.attachments());
    summary = summarise();
  }

  /** Gives the caller's seat. */
  Seat start() {
    conduct
        .ready()
        .whenCompleteAsync(
            (done, failure) -> {
              if (failure == null) {
                run(this::invite);
              } else {
                run(() -> release(Ending.FAILED, Refusal.of(failure), McpttInfo.EMPTY));
              }
            },
            owner);
    return new CallerSeat();
  }

  PrivateSummary summary() {
    return summary;
  }

  void end(Ending why, McpttInfo parting) {
    post(() -> release(why, ENDED, parting));
  }

  /** TS 29.379 6.6.7.2. A call on hold is silent on purpose. */
  @Override
  public void inactive() {
    post(
        () -> {
          if (talk == null || !talk.isHeld()) {
            release(Ending.HANG_TIME, ENDED, McpttInfo.EMPTY);
          }
        });
  }

  @Override
  public void floorChanged(FloorStatus status) {
    post(() -> floor = status);
  }

  private void post(Runnable task) {
    owner.execute(() -> run(task));
  }

  private void run(Runnable task) {
    try {
      if (!over.isDone()) {
        task.run();
        summary = summarise();
      }
    } catch (RuntimeException e) {
      // No timer would end a call whose set-up has broken off.
      if (!over.isDone()) {
        release(Ending.FAILED, Refusal.of(e), McpttInfo.EMPTY);
      }
      throw e;
    }
  }

  private void invite() {
    FloorRules rules = request.floorControl() ? FloorRules.NORMAL : FloorRules.FULL_DUPLEX;
    try {
      MediaSession session =
          around.media().open(conduct.floorRules(rules.withHangTime(policy.hangTime())), this);
      media = session;
      calling = side(session, caller, true, request.indications().alias());
      calling.agree(request.checkedTerms());
      time();
      for (McpttId target : request.targets()) {
        Invitee invitee = around.home().reach(target);
        try {
          Side side = side(session, invitee, false, request.calledAlias().orElse(null));
          ringing.add(side);
          invitee.invite(conduct.invitation(invitation(side)), new CalledSeat(side));
        } catch (MediaUnavailableException e) {
          invitee.release();
          throw e;
        }
      }
      conduct.opening().ifPresent(progress -> caller.progress(id, progress));
    } catch (MediaUnavailableException e) {
      release(Ending.FAILED, Refusal.congested(e.getMessage()), McpttInfo.EMPTY);
    }
  }

  private Side side(
      MediaSession session, Participant participant, boolean calls, @Nullable AliasId alias)
      throws MediaUnavailableException {
    return new Side(
        participant,
        session.addLeg(participant.needsOwnPorts()),
        calls,
        around.directory().view().standingOf(participant.party().user()),
        alias);
  }

  private Invitation invitation(Side side) {
    return new Invitation(
        id,
        request.type(),
        null,
        caller.party().user(),
        request.checkedTerms().anonymous(),
        side.media.local(),
        side.offer(),
        emergency.urgency(),
        notice,
        request.type() == SessionType.FIRST_TO_ANSWER
            ? Commencement.FORCED_MANUAL
            : request.commencement(),
        request.floorControl(),
        request.enclosures());
  }

  private void progressed(Side side, Progress progress) {
    boolean rings = progress.status() == Progress.RINGING.status();
    if (ringing.contains(side) && !(rings && rang)) {
      rang |= rings;
      conduct.progress(progress).ifPresent(told -> caller.progress(id, told));
    }
  }

  private void accepted(Side side, MediaTerms terms) {
    if (!ringing.remove(side)) {
      return;
    }
    dismiss(PrivateRequest.NOT_SELECTED);
    side.agree(terms);
    talk =
        new Talk(
            Objects.requireNonNull(calling),
            side,
            Objects.requireNonNull(media),
            emergency,
            conduct);
    talk.begin().thenAccept(answer -> post(() -> admit(side, answer)));
  }

  private void admit(Side called, FloorParameters answer) {
    boolean names =
        !called.isAnonymous()
            && (request.type() == SessionType.FIRST_TO_ANSWER || called.alias().isPresent());
    admitted = true;
    caller.admit(
        conduct.admission(
            called.user(),
            new Admission(
                id,
                Objects.requireNonNull(calling).media.local(),
                answer,
                List.of(),
                false,
                new Sequel(emergency.urgency(), false, withheld),
                names
                    ? called.terms().said().with(McpttParam.CALLED_PARTY_ID, called.user())
                    : called.terms().said(),
                new Enclosures(Map.of(), called.terms().keyManagement()))));
  }

  /** The private call timer (11.1.3.1 step 9) stands still for an emergency, then starts afresh. */
  private void time() {
    longest.cancel();
    if (emergency.urgency() == Urgency.NORMAL) {
      longest =
          around
              .clock()
              .on(owner)
              .after(policy.maxDuration(), () -> end(Ending.MAXIMUM_DURATION, McpttInfo.EMPTY));
    }
  }

  private void declined(Side side, Refusal refusal) {
    if (ringing.remove(side)) {
      side.media.close();
      declines.add(refusal);
      if (ringing.isEmpty()) {
        boolean alike = declines.stream().distinct().count() == 1;
        release(
            Ending.FAILED,
            alike ? refusal : new Refusal(480, "none of the called users has answered"),
            McpttInfo.EMPTY);
      }
    }
  }

  private void dismiss(McpttInfo parting) {
    for (Side side : ringing) {
      side.media.close();
      side.participant.release(parting);
    }
    ringing.clear();
  }

  /** TS 29.379 11.4.3. Only a caller that is still unanswered is told the refusal. */
  private void release(Ending why, Refusal refusal, McpttInfo parting) {
    longest.cancel();
    if (media != null) {
      media.close();
    }
    over.complete(null);
    dismiss(McpttInfo.EMPTY);
    if (talk != null) {
      talk.called.participant.release(conduct.parting(false, why, parting));
    }
    if (admitted) {
      caller.release(conduct.parting(true, why, parting));
    } else {
      caller.refuse(refusal);
    }
    conduct.ended(why);
  }

  private CompletionStage<Renegotiated> change(
      boolean ofCaller, @Nullable MediaTerms terms, Indications indications) {
    Talk current = talk;
    if (over.isDone() || current == null) {
      throw ENDED.exception();
    }
    Side side = ofCaller ? current.caller : current.called;
    Urgency before = emergency.urgency();
    Permissions permissions = around.directory().view().standingOf(side.user()).permissions();
    CompletionStage<Renegotiated> outcome = current.change(side, permissions, terms, indications);
    if (emergency.urgency() != before) {
      time();
    }
    summary = summarise();
    return outcome;
  }

  private PrivateSummary summarise() {
    List<Side> sides =
        talk == null ? Stream.ofNullable(calling).toList() : List.of(talk.caller, talk.called);
    Map<McpttId, AliasId> aliases = new HashMap<>();
    sides.forEach(side -> side.alias().ifPresent(alias -> aliases.put(side.user(), alias)));
    return new PrivateSummary(
        id,
        request.type(),
        caller.party().user(),
        talk == null ? null : talk.called.user(),
        calling == null ? request.targets() : ringing.stream().map(Side::user).toList(),
        started,
        emergency.urgency(),
        request.floorControl(),
        sides.stream().filter(Side::isAnonymous).map(Side::user).toList(),
        aliases,
        emergency.alerts(),
        floor);
  }

  private CompletionStage<Renegotiated> onOwner(Supplier<CompletionStage<Renegotiated>> task) {
    return CompletableFuture.supplyAsync(task, owner).thenCompose(stage -> stage);
  }

  private CompletionStage<Optional<String>> dialogOf(Function<Talk, Side> party) {
    return CompletableFuture.supplyAsync(
            () -> party.apply(Optional.ofNullable(talk).orElseThrow(ENDED::exception)), owner)
        .thenCompose(side -> side.participant.nameDialog());
  }

  private final class CallerSeat implements Seat {
    @Override
    public CompletionStage<Optional<String>> announceTransfer() {
      return dialogOf(both -> both.called);
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      return onOwner(() -> change(true, terms, indications));
    }

    @Override
    public void leave() {
      leave(McpttInfo.EMPTY);
    }

    @Override
    public void leave(McpttInfo parting) {
      end(Ending.CALLER_LEFT, parting);
    }
  }

  private final class CalledSeat implements OfferedSeat {
    private final Side side;

    CalledSeat(Side side) {
      this.side = side;
    }

    /** The caller of a private call waits for the answer itself. */
    @Override
    public void willAccept() {}

    @Override
    public void progress(Progress progress) {
      post(() -> progressed(side, progress));
    }

    @Override
    public void accept(MediaTerms terms) {
      post(() -> accepted(side, terms));
    }

    @Override
    public void decline(Refusal refusal) {
      post(() -> declined(side, refusal));
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      return onOwner(
          () -> {
            if (!isChosen()) {
              throw ENDED.exception();
            }
            return change(false, terms, indications);
          });
    }

    @Override
    public void leave() {
      leave(McpttInfo.EMPTY);
    }

    @Override
    public void leave(McpttInfo parting) {
      post(
          () -> {
            if (isChosen()) {
              release(Ending.CALLED_LEFT, ENDED, parting);
            } else {
              declined(side, ENDED);
            }
          });
    }

    @Override
    public CompletionStage<Optional<String>> announceTransfer() {
      return dialogOf(both -> both.caller);
    }

    private boolean isChosen() {
      return talk != null && talk.called.equals(side);
    }
  }
}
