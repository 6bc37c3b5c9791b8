package org.tenfour.participating;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Delivery;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.Progress;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/**
 * A private call to all the clients of one user. The first to accept gets it. It runs on its own
 * executor.
 */
final class Ringing implements Invitee, Delivery {
  private static final Refusal NO_ANSWER = new Refusal(480, "the called user has not answered");
  private static final Refusal GONE = new Refusal(480, "the called user cannot be reached");
  private static final int BUSY_HERE = 486;
  private static final int BUSY_EVERYWHERE = 600;

  /** What the user's home has to say. The defaults are for a user who has none here. */
  interface Reception {
    Reception ELSEWHERE = new Reception() {};

    /** Gives what the clients are to be offered, or refuses by throwing. */
    default Invitation admit(Invitation invitation, Participant leg) {
      return invitation;
    }

    default boolean isBusy(Invitation invitation) {
      return false;
    }

    default Optional<Duration> patience(Invitation invitation) {
      return Optional.empty();
    }

    default boolean diverts(Invitation invitation, Moment moment, Delivery delivery) {
      return false;
    }

    /** What the caller may learn of a failure. */
    default Refusal told(Refusal actual) {
      return actual;
    }
  }

  private final Party party;
  private final Reception reception;
  private final Executor owner;
  private final Scheduler timers;
  private final Duration timeout;
  private final List<Invitee> clients = new ArrayList<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private boolean ownPorts;
  private Refusal failure = GONE;
  private @Nullable Invitation invitation;
  private @Nullable OfferedSeat seat;
  private volatile @Nullable Invitee chosen;
  private boolean diverted;
  private Timer deadline = Timer.STOPPED;

  Ringing(McpttId user, Reception reception, Executor owner, Scheduler clock, Duration timeout) {
    party = new Party(user, Party.ANY_CLIENT);
    this.reception = reception;
    this.owner = owner;
    timers = clock.on(owner);
    this.timeout = timeout;
  }

  /** Before anything else. */
  void add(List<Invitee> found) {
    clients.addAll(found);
    ownPorts = found.stream().anyMatch(Invitee::needsOwnPorts);
  }

  /** In place of {@link #add}: why there is no client. */
  void missing(Refusal why) {
    failure = why;
  }

  @Override
  public void invite(Invitation offered, OfferedSeat given) {
    post(
        () -> {
          seat = given;
          ring(reception.admit(offered, this));
        });
  }

  private void ring(Invitation admitted) {
    invitation = admitted;
    if (divertsAt(Moment.ARRIVAL)) {
      return;
    }
    if (clients.isEmpty()) {
      fail(Moment.UNREACHABLE, failure);
    } else if (reception.isBusy(admitted)) {
      fail(Moment.BUSY, Warning.MAX_PRIVATE_CALLS_REACHED.refusal());
    } else {
      Duration patience =
          reception.patience(admitted).filter(time -> time.compareTo(timeout) < 0).orElse(timeout);
      deadline = timers.after(patience, () -> run(() -> fail(Moment.NO_ANSWER, NO_ANSWER)));
      clients.forEach(client -> client.invite(admitted, new Offer(client)));
    }
  }

  private void fail(Moment moment, Refusal why) {
    if (!divertsAt(moment)) {
      end(reception.told(why));
    }
  }

  private boolean divertsAt(Moment moment) {
    diverted = reception.diverts(Objects.requireNonNull(invitation), moment, this);
    if (diverted) {
      dismiss(McpttInfo.EMPTY);
      deadline = timers.after(timeout, () -> end(reception.told(NO_ANSWER)));
    }
    return diverted;
  }

  private void accepted(Invitee client, MediaTerms terms) {
    if (clients.remove(client)) {
      chosen = client;
      dismiss(PrivateRequest.NOT_SELECTED);
      seat().accept(terms);
    }
  }

  /** A user who declines on one client has declined on all. Busy says more than silence does. */
  private void declined(Invitee client, Refusal refusal) {
    if (!clients.remove(client)) {
      return;
    }
    if (failure.status() != BUSY_HERE) {
      failure = refusal;
    }
    if (refusal.status() == BUSY_EVERYWHERE) {
      fail(Moment.BUSY, refusal);
    } else if (refusal.is(Warning.INVITATION_DECLINED)
        || refusal.is(Warning.CALL_FORWARDED)
        || refusal.status() > BUSY_EVERYWHERE) {
      end(reception.told(refusal));
    } else if (clients.isEmpty()) {
      fail(failure.status() == BUSY_HERE ? Moment.BUSY : Moment.UNREACHABLE, failure);
    }
  }

  private void dismiss(McpttInfo parting) {
    deadline.cancel();
    clients.forEach(client -> client.release(parting));
    clients.clear();
  }

  private void end(Refusal why) {
    dismiss(McpttInfo.EMPTY);
    ended.complete(null);
    seat().decline(why);
  }

  @Override
  public void progress(Progress progress) {
    post(() -> seat().progress(progress));
  }

  @Override
  public void refuse(Refusal refusal) {
    post(
        () -> {
          if (chosen == null) {
            end(refusal);
          }
        });
  }

  @Override
  public void release() {
    release(McpttInfo.EMPTY);
  }

  @Override
  public void release(McpttInfo parting) {
    post(
        () -> {
          dismiss(parting);
          ended.complete(null);
          Optional.ofNullable(chosen).ifPresent(client -> client.release(parting));
        });
  }

  @Override
  public void move(LocalMedia ports) {
    toChosen(client -> client.move(ports));
  }

  @Override
  public void announce(Notice notice, Urgency urgency) {
    toChosen(client -> client.announce(notice, urgency));
  }

  @Override
  public void knows(Urgency urgency) {
    toChosen(client -> client.knows(urgency));
  }

  @Override
  public void inform(Notice notice) {
    toChosen(client -> client.inform(notice));
  }

  @Override
  public Party party() {
    return party;
  }

  @Override
  public boolean needsOwnPorts() {
    return ownPorts;
  }

  @Override
  public boolean engaged() {
    Invitee client = chosen;
    return client != null && !client.ended().toCompletableFuture().isDone();
  }

  @Override
  public CompletionStage<Void> ended() {
    return ended.minimalCompletionStage();
  }

  @Override
  public Optional<Party> answerer() {
    return Optional.ofNullable(chosen).map(Invitee::party);
  }

  @Override
  public CompletionStage<Optional<String>> nameDialog() {
    return Optional.ofNullable(chosen)
        .map(Invitee::nameDialog)
        .orElseGet(Invitee.super::nameDialog);
  }

  private OfferedSeat seat() {
    return Objects.requireNonNull(seat);
  }

  /**
   * Not by way of the executor, or it could come after the answer to the request that caused it.
   */
  private void toChosen(Consumer<Invitee> task) {
    Optional.ofNullable(chosen).ifPresent(task);
  }

  private void post(Runnable task) {
    owner.execute(() -> run(task));
  }

  /** A check or a service refuses by throwing. */
  private void run(Runnable task) {
    try {
      if (!ended.isDone()) {
        task.run();
      }
    } catch (RefusedException e) {
      end(reception.told(e.refusal()));
    } catch (RuntimeException e) {
      end(Refusal.of(e));
      throw e;
    }
  }

  private final class Offer implements OfferedSeat {
    private final Invitee client;

    Offer(Invitee client) {
      this.client = client;
    }

    @Override
    public void willAccept() {
      whileRinging(() -> seat().willAccept());
    }

    @Override
    public void progress(Progress progress) {
      whileRinging(() -> seat().progress(progress));
    }

    @Override
    public void accept(MediaTerms terms) {
      post(() -> accepted(client, terms));
    }

    @Override
    public void decline(Refusal refusal) {
      post(() -> declined(client, refusal.status() < 400 ? GONE : refusal));
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      return CompletableFuture.supplyAsync(
              () -> (client.equals(chosen) ? seat() : Seat.NONE).renegotiate(terms, indications),
              owner)
          .thenCompose(stage -> stage);
    }

    @Override
    public void leave() {
      leave(McpttInfo.EMPTY);
    }

    @Override
    public void leave(McpttInfo parting) {
      post(
          () -> {
            if (client.equals(chosen)) {
              ended.complete(null);
              seat().leave(parting);
            } else {
              declined(client, GONE);
            }
          });
    }

    @Override
    public CompletionStage<Optional<String>> announceTransfer() {
      return CompletableFuture.supplyAsync(() -> client.equals(chosen) ? seat() : Seat.NONE, owner)
          .thenCompose(Seat::announceTransfer);
    }

    private void whileRinging(Runnable task) {
      post(
          () -> {
            if (clients.contains(client)) {
              task.run();
            }
          });
    }
  }
}
