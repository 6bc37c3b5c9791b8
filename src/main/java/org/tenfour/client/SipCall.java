package org.tenfour.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.tenfour.floor.Urgency;

/** Carries what the user asks of a call to the client's loop, in the order of asking. */
abstract class SipCall implements Call {
  /** The parts of the service that a call works with. */
  record Context(
      Line line, Speaker speaker, Emergencies emergencies, Alerts alerts, Watches watches) {}

  final Context context;
  final CallPriority priority;
  private final Counterpart counterpart;
  private final CallSetup setup;
  private final List<Runnable> waiting = new ArrayList<>();

  SipCall(Context context, Counterpart counterpart) {
    this.context = context;
    this.counterpart = counterpart;
    priority = new CallPriority(context.line(), this, context.speaker(), counterpart);
    setup = new CallSetup(context.line(), this, context.speaker(), priority, counterpart);
    Futures.then(setup.established, (done, failure) -> runWaiting());
  }

  CallSetup setup() {
    return setup;
  }

  @Override
  public Optional<String> session() {
    return setup.identity();
  }

  @Override
  public Urgency urgency() {
    return counterpart.urgency();
  }

  @Override
  public CompletableFuture<Void> established() {
    return setup.established.copy();
  }

  @Override
  public CompletableFuture<String> ended() {
    return setup.ended.copy();
  }

  @Override
  public CompletableFuture<Void> answer() {
    return Futures.on(
        context.line().loop(),
        () -> {
          setup.accept();
          return setup.established;
        });
  }

  @Override
  public CompletableFuture<Void> decline() {
    return Futures.on(context.line().loop(), setup::decline);
  }

  @Override
  public CompletableFuture<Void> hangUp() {
    return Futures.on(context.line().loop(), setup::leave);
  }

  @Override
  public CompletableFuture<Void> upgradeToEmergency(boolean alert) {
    return upgrade(Urgency.EMERGENCY, alert);
  }

  @Override
  public CompletableFuture<Void> press(int level) {
    if (level < 0 || level > 255) {
      throw new IllegalArgumentException("a floor priority is 0 to 255, not " + level);
    }
    return whenEstablished(leg -> leg.media().press(level));
  }

  @Override
  public CompletableFuture<Void> release() {
    return whenEstablished(
        leg -> {
          leg.media().release();
          return Futures.done();
        });
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // the answer is an event
  public void askQueuePosition() {
    whenEstablished(
        leg -> {
          leg.media().floor().ifPresent(FloorParticipant::askQueuePosition);
          return Futures.done();
        });
  }

  @Override
  public CompletableFuture<Void> send(short[] speech) {
    return whenEstablished(leg -> leg.media().send(speech));
  }

  CompletableFuture<Void> upgrade(Urgency urgency, boolean alert) {
    return whenEstablished(
        leg -> priority.upgrade(leg.session(), leg.media(), Emergencies.asking(urgency, alert)));
  }

  /** Keeps the user's order, which dependents of one future would not. */
  CompletableFuture<Void> whenEstablished(Function<CallSetup.Leg, CompletableFuture<Void>> action) {
    CompletableFuture<Void> result = new CompletableFuture<>();
    context
        .line()
        .loop()
        .execute(
            () -> {
              waiting.add(() -> Futures.relay(() -> action.apply(setup.leg()), result));
              if (setup.established.isDone()) {
                runWaiting();
              }
            });
    return result;
  }

  private void runWaiting() {
    List<Runnable> due = List.copyOf(waiting);
    waiting.clear();
    due.forEach(Runnable::run);
  }
}
