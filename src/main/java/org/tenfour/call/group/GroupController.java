package org.tenfour.call.group;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallChanged;
import org.tenfour.call.CallRequest;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Caller;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.priority.Decision;
import org.tenfour.call.priority.News;
import org.tenfour.call.priority.PriorityCalls;
import org.tenfour.call.priority.Relayed;
import org.tenfour.directory.Group;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * The controlling function of one group. Its successive calls share one executor, so two members
 * who press at once end up in one call, and a call that ends never swallows a new request.
 */
final class GroupController {
  private final Scope scope;
  private final GroupPriority priority;
  private final Patch patch;
  private final Remnants remnants;

  private final ImplicitAffiliations implicit;
  private final GroupMessages messages;

  private @Nullable GroupCall call;
  private @Nullable CallSummary announced;

  GroupController(
      GroupId id, PriorityState state, Surroundings around, Executor serial, Scheduler clock) {
    Executor owner = task -> serial.execute(() -> run(task));
    scope = new Scope(id, around, owner, clock.on(owner), PostingSeat::new);
    priority = new GroupPriority(scope, state, this::onTng2);
    patch = new Patch(scope, () -> reviewNow(false));
    remnants = new Remnants(scope, patch, priority, this::impose);
    implicit = new ImplicitAffiliations(scope, this::keepsAffiliated);
    messages = new GroupMessages(scope, priority, implicit, this::apply);
  }

  /** The server has started with a stored state. */
  void resume() {
    scope.owner().execute(remnants::resume);
  }

  private void run(Runnable event) {
    try {
      event.run();
    } finally {
      if (call != null && call.isReleased()) {
        call = null;
      }
      remnants.follow(call != null && call.uplink().isPresent());
      CallSummary now = call == null ? null : call.summary().withoutFloor();
      if (!Objects.equals(now, announced)) {
        announced = now;
        scope.around().changed().accept(new CallChanged(scope.id(), now));
      }
    }
  }

  Seat request(CallRequest request, MediaTerms terms, Caller asking) {
    boolean mayAffiliate = request.affiliatesImplicitly() && !asking.party().focus();
    Caller caller = mayAffiliate ? implicit.watch(asking) : asking;
    scope.owner().execute(() -> startOrJoin(request, terms, caller, mayAffiliate));
    return new PostingSeat(caller);
  }

  private void startOrJoin(
      CallRequest request, MediaTerms terms, Caller caller, boolean mayAffiliate) {
    try {
      CallChecks.Passed passed =
          CallChecks.check(scope, patch, request, caller.party(), priority.state(), call);
      if (mayAffiliate && implicit.isNeededBy(caller.party())) {
        // The checks run again afterwards, since anything may have happened meanwhile.
        implicit.affiliate(
            caller,
            request.indications().asked() != Urgency.NORMAL,
            stored -> {
              startOrJoin(request, terms, caller, false);
              if (!stored && call != null) {
                call.legOf(caller).ifPresent(leg -> leg.excused = true);
              }
            });
      } else {
        enter(request, terms, caller, passed);
      }
    } catch (RefusedException e) {
      caller.refuse(e.refusal());
    } catch (MediaUnavailableException e) {
      caller.refuse(Roster.congested(e));
    }
  }

  /** Whether a client whose request has failed has another reason to stay affiliated. */
  private boolean keepsAffiliated(Party party) {
    return priority.state().concerns(party.user())
        || (call != null && call.legOf(party).isPresent());
  }

  private void enter(CallRequest request, MediaTerms terms, Caller caller, CallChecks.Passed passed)
      throws MediaUnavailableException {
    GroupCall current =
        call != null
            ? call
            : new GroupCall(
                scope, patch, passed.group(), request, caller.party(), terms, priority.state());
    Leg leg = current.seat(caller, passed.member(), terms, passed.decision().state());
    call = current;
    Indications indications = request.indications();
    leg.role = passed.role();
    leg.alias = indications.alias();
    leg.claimed = indications.resourcePriority();
    leg.info = passed.decision().reply();
    leg.declared = indications.asked();

    leg.stored = apply(passed.decision().state(), caller.party(), indications);
  }

  private CompletionStage<Renegotiated> renegotiate(
      Participant participant, @Nullable MediaTerms terms, Indications indications) {
    GroupCall current = Optional.ofNullable(call).orElseThrow(GroupCall.ENDED::exception);
    Leg leg = current.legOf(participant).orElseThrow(GroupCall.ENDED::exception);
    if (leg.role.isLink()) {
      return renegotiateLink(current, leg, terms, indications);
    }
    McpttId user = participant.party().user();
    Urgency asked = indications.asked();
    boolean repeats = asked == leg.declared && asked == priority.state().urgencyOf(user);
    Decision decision =
        PriorityCalls.onReinvite(
            priority.state(),
            scope.authorityOf(user, current.group()),
            indications,
            scope.timers().now(),
            repeats);
    boolean upgrades = !repeats && declares(decision.state(), user, indications);
    boolean changes = upgrades || !decision.state().equals(priority.state());
    if (terms != null) {
      leg.terms = terms;
      current.entrance.update(leg);
    }
    leg.declared = upgrades ? asked : leg.declared;
    CompletableFuture<Void> stored =
        changes
            ? apply(decision.state(), participant.party(), indications)
            : asked == Urgency.NORMAL
                ? CompletableFuture.completedFuture(null)
                : priority.adopt(decision.state());
    Sequel sequel =
        current.entrance.sequel(
            changes ? indications.resourcePriority() : decision.state().urgency(),
            decision.reply());
    // Only an upgrade asks for the floor (TS 29.379 6.7).
    return leg.answer(upgrades && terms != null)
        .thenCombine(
            stored.exceptionally(failure -> null),
            (floor, done) -> new Renegotiated(floor, sequel));
  }

  /** A constituent that is patched has heard of the change through the patch. */
  private CompletionStage<Renegotiated> renegotiateLink(
      GroupCall current, Leg leg, @Nullable MediaTerms terms, Indications indications) {
    Party other = leg.participant.party();
    if (terms != null) {
      leg.terms = terms;
      current.entrance.update(leg);
    }
    boolean counts =
        indications.isAboutPriority() && (leg.role == Role.TRUNK || !patch.joins(other.group()));
    CompletableFuture<Void> stored =
        counts
            ? apply(
                Relayed.applyStandard(priority.state(), indications, scope.timers().now()),
                other,
                indications)
            : CompletableFuture.completedFuture(null);
    return leg.answer(false)
        .thenCombine(
            stored.exceptionally(failure -> null),
            (floor, done) -> new Renegotiated(floor, Sequel.NONE));
  }

  /** A change of priority state in a group that this one is patched with. */
  CompletionStage<Void> relayed(GroupId from, Indications change) {
    return onOwner(
        () -> {
          if (!patch.joins(from)) {
            throw (remnants.awaitsLease()
                    ? new Refusal(500, "the patch has not been renewed since this server's start")
                    : Refusal.notAllowed("the groups not being patched"))
                .exception();
          }
          if (Patch.isKnock(change)) {
            knocked(from);
          }
          PriorityState next = Relayed.apply(priority.state(), change, scope.timers().now());
          return next.equals(priority.state())
              ? priority.adopt(next)
              : apply(next, Party.focusOf(from), change);
        });
  }

  /** A partner's temporary group takes this one in, or with no time lets it go. */
  CompletionStage<Void> lease(GroupId temporary, Duration length) {
    return CompletableFuture.runAsync(
        () -> {
          boolean known = patch.joins(temporary);
          if (!known && !length.isZero() && patch.temporaryGroup().isPresent()) {
            throw Warning.GROUP_IS_REGROUPED.refusal().exception();
          }
          patch.lease(temporary, length);
          if (known != patch.joins(temporary)) {
            reviewNow(false);
          }
        },
        scope.owner());
  }

  /**
   * A partner has agreed to the patch.
   *
   * @param late it was out of reach before, so it may have missed the call
   */
  void greet(GroupId constituent, boolean late) {
    scope
        .owner()
        .execute(
            () -> {
              patch.greet(constituent, priority.state());
              if (late) {
                knocked(constituent);
              }
            });
  }

  private void knocked(GroupId from) {
    if (call == null) {
      patch.knock(from);
    } else {
      call.knocked(from);
    }
  }

  /** A member has become able to take calls, and the groups patched with this one may have one. */
  void welcome() {
    scope
        .owner()
        .execute(
            () -> {
              if (call == null
                  && implicit.callers().isEmpty()
                  && scope.group().filter(group -> group.type() != Group.Type.CHAT).isPresent()) {
                patch.knock(null);
              }
            });
  }

  private static boolean declares(PriorityState next, McpttId user, Indications indications) {
    return indications.asked() != Urgency.NORMAL && indications.asked() == next.urgencyOf(user);
  }

  /** TS 29.379 12.2.1 and 12.2.2. */
  CompletionStage<Runnable> notification(Party sender, Indications indications) {
    return onOwner(() -> messages.receive(sender, indications));
  }

  /** A change on the server's own authority. False when it changes nothing. */
  CompletionStage<Boolean> overrule(UnaryOperator<PriorityState> change) {
    return onOwner(
        () -> {
          PriorityState next = change.apply(priority.state());
          boolean changes = !next.equals(priority.state());
          return apply(next, null, Indications.NONE).thenApply(done -> changes);
        });
  }

  private void onTng2() {
    impose(priority.state().cancelled());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // nobody waits to be answered
  private void impose(PriorityState next) {
    apply(next, null, Indications.NONE);
  }

  /** Puts a state in force in the group and its call. Completes when it is on disk. */
  private CompletableFuture<Void> apply(
      PriorityState next, @Nullable Party sender, Indications indications) {
    PriorityState before = priority.state();
    GroupId source = sender != null && sender.focus() ? sender.group() : null;
    McpttId by =
        source != null
            ? indications.info().get(McpttParam.CALLING_USER_ID).orElse(null)
            : sender == null ? null : sender.user();
    // Another group repeats a declaration in each of its requests.
    Summoner declarer =
        by != null
                && declares(next, by, indications)
                && (source == null || before.urgencyOf(by) != next.urgencyOf(by))
            ? new Summoner(
                by, false, indications.alias(), before.urgency() == Urgency.IMMINENT_PERIL)
            : null;
    Optional<News> news = News.of(before, next, by, declarer != null, indications.alias());
    CompletableFuture<Void> stored = priority.adopt(next);
    Set<Party> told = new HashSet<>();
    if (call != null) {
      told.addAll(call.follow(next, news, sender, declarer));
    }
    if (sender != null) {
      told.add(sender);
    }
    news.ifPresent(latest -> priority.tell(latest.notice(), told));
    patch.relay(before, next, by, source);
    return stored;
  }

  /** The group's document has changed or gone, or the server has started. */
  CompletionStage<Void> review(boolean gone) {
    return CompletableFuture.runAsync(() -> reviewNow(gone), scope.owner());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // nobody waits to be answered
  private void reviewNow(boolean gone) {
    PriorityState rest = patch.review(priority.state());
    if (gone) {
      priority.adopt(PriorityState.CALM);
    }
    priority.time();
    if (call != null) {
      call.review(gone);
    }
    if (!gone && !rest.equals(priority.state())) {
      impose(rest);
    }
  }

  /**
   * The user's affiliations, settings or aliases have changed.
   *
   * @param anew a client of the user's has restarted or come back into coverage
   */
  void review(McpttId user, boolean anew) {
    scope
        .owner()
        .execute(
            () -> {
              priority.catchUp(user, anew);
              if (call != null) {
                call.review(user, anew, implicit.callers());
              }
            });
  }

  /** The leg that this client has now is dead. One that it makes from here on is not. */
  void restarted(Party party) {
    post(current -> current.legOf(party).ifPresent(leg -> leg.stale = true));
  }

  /** A client of the user's has become reachable. */
  void registered(McpttId user) {
    post(current -> current.lost(leg -> leg.stale && leg.member.id().equals(user)));
    review(user, true);
  }

  CompletableFuture<Optional<CallSummary>> summary() {
    return CompletableFuture.supplyAsync(
        () -> Optional.ofNullable(call).map(GroupCall::summary), scope.owner());
  }

  private <T> CompletionStage<T> onOwner(Supplier<CompletionStage<T>> work) {
    return CompletableFuture.supplyAsync(work, scope.owner()).thenCompose(stage -> stage);
  }

  private void post(Consumer<GroupCall> event) {
    scope.owner().execute(() -> Optional.ofNullable(call).ifPresent(event));
  }

  /** Carries a participant's events to the group's executor. A later call ignores them. */
  private final class PostingSeat implements OfferedSeat {
    private final Participant participant;

    PostingSeat(Participant participant) {
      this.participant = participant;
    }

    @Override
    public void willAccept() {
      post(current -> current.willAccept(participant));
    }

    @Override
    public void awaitsRequired() {
      post(current -> current.awaitsRequired(participant));
    }

    @Override
    public void warned(List<Warning> warnings) {
      post(current -> current.warned(participant, warnings));
    }

    @Override
    public void accept(MediaTerms terms) {
      post(current -> current.accepted(participant, terms));
    }

    @Override
    public void decline(Refusal refusal) {
      post(current -> current.declined(participant, refusal));
      if (refusal.status() == 408) {
        scope.owner().execute(() -> priority.missed(participant.party()));
      }
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      return onOwner(() -> GroupController.this.renegotiate(participant, terms, indications));
    }

    @Override
    public void inform(Notice notice) {
      post(current -> current.legOf(participant).ifPresent(leg -> leg.requestFloorFor(notice)));
    }

    @Override
    public void leave() {
      leave(McpttInfo.EMPTY);
    }

    @Override
    public void leave(McpttInfo parting) {
      scope
          .owner()
          .execute(
              () -> {
                implicit.left(participant);
                if (call != null) {
                  call.left(participant, parting);
                }
              });
    }

    @Override
    public void lose() {
      post(current -> current.lost(leg -> leg.participant.equals(participant)));
    }

    @Override
    public void missed(Notice notice) {
      scope.owner().execute(() -> priority.missed(participant.party(), notice));
    }
  }
}
