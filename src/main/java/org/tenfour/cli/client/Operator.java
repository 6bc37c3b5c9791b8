package org.tenfour.cli.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.Call;
import org.tenfour.client.CallOptions;
import org.tenfour.client.ClientEvent;
import org.tenfour.client.ClientException;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.McpttClient;
import org.tenfour.client.Microphone;
import org.tenfour.client.PrivateCall;
import org.tenfour.client.PrivateCallOptions;
import org.tenfour.client.PrivateCallServices;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Works a client as a user would: each step blocks until it is done, or throws the cause. */
final class Operator extends Waiter implements AutoCloseable {
  private final McpttClient client;

  /** Incoming calls that no step has dealt with. This object's lock guards every field. */
  private final List<Call> incoming = new ArrayList<>();

  /** The established calls, oldest first. */
  private final List<Call> calls = new ArrayList<>();

  private Set<GroupId> affiliated = Set.of();
  private @Nullable Call current;
  private @Nullable Call latest;
  private int unawaitedBursts;
  private boolean queued;

  Operator(ClientOptions options, Consumer<ClientEvent> listener) {
    client =
        new McpttClient(
            options,
            event -> {
              listener.accept(event);
              observe(event);
            });
  }

  void register() throws InterruptedException {
    setLost(null);
    finish(client.register());
  }

  void affiliate(GroupId[] groups) throws InterruptedException {
    finish(client.affiliate(groups));
  }

  void deaffiliate(GroupId[] groups) throws InterruptedException {
    finish(client.deaffiliate(groups.length == 0 ? allGroups() : groups));
  }

  void ask(Function<McpttClient, CompletableFuture<Void>> request) throws InterruptedException {
    finish(request.apply(client));
  }

  void inCall(Function<Call, CompletableFuture<Void>> request) throws InterruptedException {
    finish(request.apply(call()));
  }

  void inPrivateCall(Function<PrivateCall, CompletableFuture<Void>> request)
      throws InterruptedException {
    finish(request.apply(privateCall()));
  }

  private PrivateCall privateCall() {
    if (!(call() instanceof PrivateCall call)) {
      throw new ClientException("this is not a private call");
    }
    return call;
  }

  void useMicrophone(Microphone microphone) {
    client.useMicrophone(microphone);
  }

  void ambient(Function<McpttClient, Call> dial) throws InterruptedException {
    Call call = dial.apply(client);
    // A call in which the user is listened to has no event to end a wait.
    wakeOn(call.ended());
    finish(call.established());
    select(call);
  }

  void call(PrivateCallOptions options, boolean wait) throws InterruptedException {
    PrivateCall call = client.call(options);
    select(wait ? finish(call.connected()) : call);
  }

  /** Holds the present call, and turns to a call that announces its transfer. */
  void consult(PrivateCallOptions target) throws InterruptedException {
    PrivateCall held = privateCall();
    PrivateCall consultation = finish(client.services().consult(held, target));
    select(consultation);
  }

  /** Joins the other user of the present call with that of the other private call. */
  void completeTransfer() throws InterruptedException {
    PrivateCall target = privateCall();
    List<Call> others;
    synchronized (this) {
      others =
          calls.stream()
              .filter(
                  call ->
                      call instanceof PrivateCall other
                          && !other.isAmbient()
                          && !call.equals(target))
              .toList();
    }
    if (others.size() != 1) {
      throw new ClientException("there must be two private calls: 'consult USER' comes first");
    }
    finish(client.services().transfer((PrivateCall) others.get(0), target));
    forgetCurrent();
  }

  void transfer(BiFunction<PrivateCallServices, PrivateCall, CompletableFuture<Void>> request)
      throws InterruptedException {
    finish(request.apply(client.services(), privateCall()));
    forgetCurrent();
  }

  void forward(
      Optional<Duration> limit,
      BiFunction<PrivateCallServices, PrivateCall, CompletableFuture<Void>> request)
      throws InterruptedException {
    if (!(nextIncoming(limit) instanceof PrivateCall call)) {
      throw new ClientException("only a private call can be forwarded");
    }
    finish(request.apply(client.services(), call));
  }

  /** Turns to the newest call with this user or group. */
  synchronized void select(String uri) {
    current =
        calls.stream()
            .filter(
                call ->
                    call instanceof PrivateCall direct
                        ? direct.peer().map(McpttId::uri).equals(Optional.of(uri))
                        : call.group().uri().equals(uri))
            .reduce((older, newer) -> newer)
            .orElseThrow(() -> new ClientException("there is no call with " + uri));
  }

  /** Enters the group call that was last established, by its session identity. */
  void rejoin() throws InterruptedException {
    Call left;
    synchronized (this) {
      left = latest;
    }
    if (left == null || !isOver(left)) {
      throw new ClientException("there is no call that has been left");
    }
    String session =
        left.session().orElseThrow(() -> new ClientException("the call had no session identity"));
    call(
        left.group(),
        (left.isChat() ? CallOptions.CHAT : CallOptions.PREARRANGED).rejoining(session));
  }

  void call(GroupId group, CallOptions kind) throws InterruptedException {
    Call call = client.call(group, kind);
    finish(call.established());
    select(call);
  }

  void answer(Optional<Duration> limit) throws InterruptedException {
    Call call = nextIncoming(limit);
    finish(call.answer());
    select(call);
  }

  void decline(Optional<Duration> limit) throws InterruptedException {
    Call call = nextIncoming(limit);
    if (call.established().isDone() && !call.established().isCompletedExceptionally()) {
      throw new ClientException("the call was answered automatically; use --manual-answer");
    }
    finish(call.decline());
  }

  synchronized void press(int priority) throws InterruptedException {
    CompletableFuture<Void> granted = call().press(priority);
    wakeOn(granted);
    await(() -> granted.isDone() || queued, Optional.empty(), "the floor");
    if (granted.isDone()) {
      finish(granted);
    }
  }

  void release() throws InterruptedException {
    finish(call().release());
    synchronized (this) {
      queued = false;
    }
  }

  void say(short[] speech) throws InterruptedException {
    finish(call().say(speech));
  }

  synchronized void awaitBurst(Optional<Duration> limit) throws InterruptedException {
    await(() -> unawaitedBursts > 0 || isOver(current), limit, "speech");
    if (unawaitedBursts == 0) {
      throw new ClientException("the call ended before speech was heard");
    }
    unawaitedBursts--;
  }

  synchronized void awaitEnd(Optional<Duration> limit) throws InterruptedException {
    await(() -> isOver(current), limit, "the end of the call");
    forgetCurrent();
  }

  /** Does nothing when there is no call, since the other side may have ended it first. */
  void hangUp() throws InterruptedException {
    Call call;
    synchronized (this) {
      call = current;
    }
    if (call != null) {
      finish(call.hangUp());
    }
    forgetCurrent();
  }

  @Override
  public void close() {
    client.close();
  }

  private synchronized void observe(ClientEvent event) {
    if (event instanceof ClientEvent.Speech) {
      return;
    }
    EventLines.of(event).ifPresent(this::note);
    if (event instanceof ClientEvent.IncomingCall invited) {
      incoming.removeIf(Operator::isOver);
      incoming.add(invited.call());
    } else if (event instanceof ClientEvent.CallEstablished established) {
      calls.add(established.call());
      latest = established.call() instanceof PrivateCall ? latest : established.call();
      if (current == null || isOver(current)) {
        current = established.call();
      }
    } else if (event instanceof ClientEvent.CallReplaced replaced) {
      incoming.remove(replaced.call());
      current = replaced.old().equals(current) ? replaced.call() : current;
    } else if (event instanceof ClientEvent.CallEnded ended) {
      queued = false;
      calls.remove(ended.call());
      wakeOn(ended.call().ended());
    } else if (event instanceof ClientEvent.SpeechEnded) {
      unawaitedBursts++;
    } else if (event instanceof ClientEvent.FloorQueued) {
      queued = true;
    } else if (event instanceof ClientEvent.FloorGranted
        || event instanceof ClientEvent.FloorDenied) {
      queued = false;
    } else if (event instanceof ClientEvent.AffiliationChanged changed) {
      affiliated = changed.groups();
    } else if (event instanceof ClientEvent.Disconnected disconnected) {
      setLost(disconnected.cause());
    }
    notifyAll();
  }

  /** A call that rings comes before one that was answered automatically. */
  private synchronized Call nextIncoming(Optional<Duration> limit) throws InterruptedException {
    incoming.removeIf(call -> call.established().isCompletedExceptionally());
    await(() -> !incoming.isEmpty(), limit, "a call");
    Call next =
        incoming.stream()
            .filter(call -> !call.established().isDone())
            .findFirst()
            .orElse(incoming.get(0));
    incoming.remove(next);
    return next;
  }

  private synchronized GroupId[] allGroups() {
    return affiliated.toArray(GroupId[]::new);
  }

  private synchronized void select(Call call) {
    current = call;
  }

  private synchronized void forgetCurrent() {
    incoming.remove(current);
    current = null;
    unawaitedBursts = 0;
  }

  private synchronized Call call() {
    if (current == null) {
      throw new ClientException("there is no call: 'call', 'private' or 'answer' comes first");
    }
    return current;
  }

  private static boolean isOver(@Nullable Call call) {
    return call != null && call.ended().isDone();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // whoever wakes reads the future itself
  private void wakeOn(CompletableFuture<?> future) {
    future.whenComplete((value, failure) -> wake());
  }

  private synchronized void wake() {
    notifyAll();
  }

  private static <T> T finish(CompletableFuture<T> work) throws InterruptedException {
    try {
      return work.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }
}
