package org.tenfour.call.group;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallChanged;
import org.tenfour.call.CallRequest;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Caller;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Participant;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.sdp.FloorParameters;

/**
 * The controlling function of one group. Its successive calls share one executor, so two members
 * who press at once end up in one call, and a call that ends never swallows a new request.
 */
final class GroupController {
  private final GroupId id;
  private final Surroundings around;
  private final Executor owner;
  private final Scheduler timers;
  private @Nullable GroupCall call;
  private @Nullable CallSummary announced;

  GroupController(GroupId id, Surroundings around, Executor owner, Scheduler clock) {
    this.id = id;
    this.around = around;
    this.owner = task -> owner.execute(() -> run(task));
    timers = clock.on(this.owner);
  }

  private void run(Runnable event) {
    try {
      event.run();
    } finally {
      if (call != null && call.isReleased()) {
        call = null;
      }
      CallSummary now = call == null ? null : call.summary().withoutFloor();
      if (!Objects.equals(now, announced)) {
        announced = now;
        around.changed().accept(new CallChanged(id, now));
      }
    }
  }

  Seat request(CallRequest request, MediaTerms terms, Caller caller) {
    owner.execute(
        () -> {
          try {
            startOrJoin(request, terms, caller);
          } catch (RefusedException e) {
            caller.refuse(e.refusal());
          } catch (MediaUnavailableException e) {
            caller.refuse(GroupCall.congested(e));
          }
        });
    return new PostingSeat(caller);
  }

  /** TS 24.379 10.1.1.4.2, steps 4 to 12. */
  private void startOrJoin(CallRequest request, MediaTerms terms, Caller caller)
      throws MediaUnavailableException {
    Group group = usableGroup();
    Member member =
        group.member(caller.party().user()).orElseThrow(Warning.NOT_A_MEMBER.refusal()::exception);
    checkKindOfCall(request, group);
    require(around.affiliated().apply(id).containsKey(member.id()), Warning.NOT_AFFILIATED);
    if (call == null) {
      require(member.mayInitiate(), Warning.MAY_NOT_INITIATE);
      call =
          new GroupCall(
              around, owner, timers, PostingSeat::new, group, caller.party(), terms.anonymous());
      call.start(caller, member, terms);
    } else {
      require(member.mayJoin(), Warning.MAY_NOT_JOIN);
      call.join(caller, member, terms);
    }
  }

  /** TS 24.379 6.3.5.2. */
  private Group usableGroup() {
    Group group =
        around
            .directory()
            .view()
            .group(id)
            .orElseThrow(Warning.NO_GROUP_DOCUMENT.refusal()::exception);
    require(!group.disabled(), Warning.GROUP_DISABLED);
    return group;
  }

  private static void checkKindOfCall(CallRequest request, Group group) {
    if (group.type() == Group.Type.CHAT) {
      require(request.type() == SessionType.CHAT, Warning.GROUP_IS_CHAT);
      throw new Refusal(501, "chat group calls are not supported").exception();
    }
    require(request.type() == SessionType.PREARRANGED, Warning.GROUP_IS_PREARRANGED);
    if (request.priority() != Urgency.NORMAL) {
      throw Refusal.notAllowed("priority calls not being supported").exception();
    }
    if (request.resourcePriority() != Urgency.NORMAL) {
      throw new Refusal(403, "Resource-Priority is above that of a normal call").exception();
    }
  }

  private static void require(boolean condition, Warning otherwise) {
    if (!condition) {
      throw otherwise.refusal().exception();
    }
  }

  /** The group or its affiliations have changed. */
  void review() {
    post(
        current -> {
          try {
            current.review(usableGroup());
          } catch (RefusedException e) {
            current.release(e.refusal());
          }
        });
  }

  CompletableFuture<Optional<CallSummary>> summary() {
    return CompletableFuture.supplyAsync(
        () -> Optional.ofNullable(call).map(GroupCall::summary), owner);
  }

  private void post(Consumer<GroupCall> event) {
    owner.execute(
        () -> {
          if (call != null) {
            event.accept(call);
          }
        });
  }

  /** Carries a participant's events to the group's executor. A later call ignores them. */
  private final class PostingSeat implements OfferedSeat {
    private final Participant participant;

    PostingSeat(Participant participant) {
      this.participant = participant;
    }

    @Override
    public void accept(MediaTerms terms) {
      post(current -> current.accepted(participant, terms));
    }

    @Override
    public void decline(Refusal refusal) {
      post(current -> current.declined(participant, refusal));
    }

    @Override
    public CompletionStage<FloorParameters> renegotiate(MediaTerms terms) {
      return CompletableFuture.supplyAsync(
          () ->
              Optional.ofNullable(call)
                  .orElseThrow(GroupCall.ENDED::exception)
                  .renegotiate(participant, terms),
          owner);
    }

    @Override
    public void leave() {
      post(current -> current.left(participant));
    }
  }
}
