package org.tenfour.cli.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.tenfour.audio.AmrWb;
import org.tenfour.cli.demo.Actor.Seen;
import org.tenfour.cli.radio.Radio;
import org.tenfour.client.Call;
import org.tenfour.client.Cancellation;
import org.tenfour.client.ClientEvent;
import org.tenfour.client.ClientEvent.CallEnded;
import org.tenfour.client.ClientEvent.CallEstablished;
import org.tenfour.client.ClientEvent.FloorGranted;
import org.tenfour.client.ClientEvent.FloorIdle;
import org.tenfour.client.ClientEvent.FloorQueued;
import org.tenfour.client.ClientEvent.FloorRevoked;
import org.tenfour.client.ClientEvent.FloorTaken;
import org.tenfour.client.ClientEvent.Speech;
import org.tenfour.client.ClientEvent.SpeechEnded;
import org.tenfour.client.ClientEvent.SpeechStarted;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.id.GroupId;

/** The narrated call. A line is printed only once the clients have seen what it says. */
final class Scene implements AutoCloseable {
  /** How much of alice dave has heard when bob presses, and when carol does. */
  private static final int FRAMES_BEFORE_BOB = 50;

  private static final int FRAMES_BEFORE_CAROL = 140;

  /** The codec alone leaves about 0.9; other speech gives about 0. */
  private static final double LEAST_LIKENESS = 0.6;

  /** A radio's speech passes two filters besides the codec, which delay it by less than this. */
  private static final int MAX_FILTER_DELAY = 200;

  private static final List<String> TALKERS =
      List.of("alice", "carol", "bob", "alice", Samples.RADIO);

  private final PrintWriter out;
  private final Samples samples;
  private final Actor alice;
  private final Actor bob;
  private final Actor carol;
  private final Actor dave;
  private final List<Actor> cast;
  private final GroupId group;
  private final long start;

  /** The listener is told all that dave hears. */
  Scene(Samples samples, PrintWriter out, Consumer<ClientEvent> listener) {
    this.out = out;
    this.samples = samples;
    alice = new Actor(samples.client("alice"), event -> {});
    bob = new Actor(samples.client("bob"), event -> {});
    carol = new Actor(samples.client("carol"), event -> {});
    dave = new Actor(samples.client("dave"), listener);
    cast = List.of(alice, bob, carol, dave);
    group = alice.options.group(Samples.GROUPS.get(0));
    start = System.nanoTime();
  }

  void play() throws IOException, InterruptedException {
    gather();
    long connecting = System.nanoTime();
    try (Radio radio = samples.radio()) {
      tell("the radio " + Samples.RADIO + " connects through a gateway", connecting);
      converse();
      emergency();
      answerFrom(radio);
      review();
      hangUp();
    }
  }

  private void converse() throws IOException, InterruptedException {
    setUp();
    short[] report = Samples.speech("alice");
    long talking = System.nanoTime();
    CompletableFuture<Void> interrupted = callOf(alice).send(report);
    tell("alice talks; dave hears her", talking, dave.sees(Speech.class, talking));

    dave.sees(Speech.class, talking, FRAMES_BEFORE_BOB);
    long pressed = System.nanoTime();
    CompletableFuture<Void> bobGranted = callOf(bob).press(samples.priority("bob"));
    Seen<FloorQueued> queued = bob.sees(FloorQueued.class, pressed);
    tell("bob presses, and is queued at place " + queued.event().position(), pressed, queued);

    dave.sees(Speech.class, talking, FRAMES_BEFORE_CAROL);
    preempt();
    alice.finishes(interrupted.exceptionally(revoked -> null));
    speak(carol, 2);
    if (bobGranted.isDone()) {
      throw bob.failed("left the queue before carol had finished");
    }

    long released = System.nanoTime();
    carol.finishes(callOf(carol).release());
    tell("carol releases; bob gets the floor from the queue", released, granted(bob, released));
    speak(bob, 3);
    released = System.nanoTime();
    bob.finishes(callOf(bob).release());
    tell("bob releases; the floor is idle", released, dave.sees(FloorIdle.class, released));
  }

  @Override
  public void close() {
    cast.forEach(Actor::close);
  }

  private void gather() throws InterruptedException {
    for (Actor actor : cast) {
      long began = System.nanoTime();
      actor.finishes(actor.client.register());
      actor.finishes(actor.client.affiliate(group));
      tell(actor.options.user() + " registers and affiliates to " + Samples.GROUPS.get(0), began);
    }
  }

  private void setUp() throws InterruptedException {
    long dialled = System.nanoTime();
    alice.finishes(alice.client.callAndPress(group).established());
    tell("alice calls the group and is granted the floor", dialled, granted(alice, dialled));
    for (Actor member : List.of(bob, carol, dave)) {
      member.sees(FloorTaken.class, dialled);
    }
    tell("bob, carol and dave have answered, and see alice as the talker", dialled);
  }

  private void preempt() throws InterruptedException {
    int priority = samples.priority("carol");
    long pressed = System.nanoTime();
    CompletableFuture<Void> carolGranted = callOf(carol).press(priority);
    Seen<FloorRevoked> revoked = alice.sees(FloorRevoked.class, pressed);
    tell(
        "carol presses with priority %d; alice loses the floor: %s"
            .formatted(priority, revoked.event().reason()),
        pressed,
        revoked);
    carol.finishes(carolGranted);
    tell("carol is granted the floor, ahead of bob", pressed, granted(carol, pressed));
  }

  /** An emergency outranks the priority with which carol took the floor from alice before. */
  private void emergency() throws IOException, InterruptedException {
    long pressed = System.nanoTime();
    carol.finishes(callOf(carol).press(samples.priority("carol")));
    tell("carol presses again, and holds the floor", pressed, granted(carol, pressed));

    long declared = System.nanoTime();
    CompletableFuture<Void> upgraded = callOf(alice).upgradeToEmergency(true);
    Seen<ClientEvent.AlertRaised> alert = dave.sees(ClientEvent.AlertRaised.class, declared);
    if (!alert.event().user().equals(alice.options.id())) {
      throw dave.failed("was shown an alert from " + alert.event().user());
    }
    tell("alice declares an emergency; dave sees her alert", declared, alert);
    Seen<FloorRevoked> revoked = carol.sees(FloorRevoked.class, declared);
    tell("carol loses the floor to the emergency: " + revoked.event().reason(), declared, revoked);
    alice.finishes(upgraded);
    tell("alice is granted the floor", declared, alice.sees(FloorGranted.class, declared));
    speak(alice, 4);
    List<Seen<FloorTaken>> shown = dave.seen(FloorTaken.class, declared);
    if (shown.stream()
        .map(Seen::event)
        .noneMatch(
            taken ->
                taken.indicator().has(FloorIndicator.EMERGENCY)
                    && taken.talker().equals(Optional.of(alice.options.id().uri())))) {
      throw dave.failed("was not shown alice as an emergency talker");
    }
    alice.finishes(callOf(alice).release());

    long cancelled = System.nanoTime();
    alice.finishes(callOf(alice).cancel(Cancellation.EMERGENCY.withAlert()));
    dave.sees(ClientEvent.AlertCancelled.class, cancelled);
    if (dave.sees(ClientEvent.UrgencyChanged.class, cancelled).event().urgency()
        != Urgency.NORMAL) {
      throw dave.failed("still sees an emergency");
    }
    tell("alice cancels the emergency and the alert; dave sees both end", cancelled);
  }

  private void answerFrom(Radio radio) throws IOException, InterruptedException {
    for (String name : TALKERS.subList(0, TALKERS.indexOf(Samples.RADIO))) {
      radio.receiver().awaitLine("hearing " + name, Optional.of(Actor.PATIENCE));
      radio.receiver().awaitBurst(Optional.of(Actor.PATIENCE));
    }
    line("the radio has heard each of them, and was shown their names", "");
    short[] speech = Samples.speech(Samples.RADIO);
    long keyed = System.nanoTime();
    radio.say(speech);
    Optional<String> shown = Optional.of(samples.idOf(Samples.RADIO).uri());
    if (dave.seen(FloorTaken.class, keyed).stream()
        .noneMatch(taken -> taken.event().talker().equals(shown))) {
      throw dave.failed("was not shown the radio as the talker");
    }
    tell(
        "the radio talks; dave hears it as " + Samples.RADIO,
        keyed,
        dave.sees(SpeechStarted.class, keyed));
  }

  private void speak(Actor talker, int turn) throws IOException, InterruptedException {
    short[] speech = Samples.speech(talker.options.user());
    long talking = System.nanoTime();
    CompletableFuture<Void> sent = callOf(talker).send(speech);
    tell(
        talker.options.user() + " talks; dave hears it",
        talking,
        dave.sees(SpeechStarted.class, start, turn));
    talker.finishes(sent);
  }

  /** Compares each burst that dave heard with what its talker sent. */
  private void review() throws IOException, InterruptedException {
    dave.sees(SpeechEnded.class, start, TALKERS.size());
    List<Seen<Speech>> frames = dave.seen(Speech.class, start);
    int first = 0;
    for (int turn = 0; turn < TALKERS.size(); turn++) {
      String name = TALKERS.get(turn);
      long millis = dave.sees(SpeechEnded.class, start, turn + 1).event().length().toMillis();
      int count = (int) (millis / AmrWb.FRAME_MILLIS);
      short[] sent = Samples.speech(name);
      List<Seen<Speech>> heard = frames.subList(first, first + count);
      double likeness =
          IntStream.rangeClosed(0, name.equals(Samples.RADIO) ? MAX_FILTER_DELAY : 0)
              .mapToDouble(more -> likeness(sent, heard, AmrWb.DELAY_SAMPLES + more))
              .max()
              .orElseThrow();
      boolean cut = turn > 0 && count * AmrWb.FRAME_SAMPLES < sent.length + AmrWb.DELAY_SAMPLES;
      if (cut || likeness < LEAST_LIKENESS) {
        throw dave.failed("did not hear all that " + name + " said");
      }
      line(
          String.format(
              Locale.ROOT,
              "dave heard %.2f s of %s (correlation %.2f)",
              millis / 1e3,
              name,
              likeness),
          "");
      first += count;
    }
  }

  private void hangUp() throws InterruptedException {
    long leaving = System.nanoTime();
    for (Actor actor : cast) {
      actor.finishes(callOf(actor).hangUp());
      actor.sees(CallEnded.class, leaving);
    }
    tell("everybody hangs up", leaving);
  }

  /** The talker's grant, once the listener has been told the same. */
  private Seen<FloorGranted> granted(Actor talker, long since) throws InterruptedException {
    Seen<FloorGranted> grant = talker.sees(FloorGranted.class, since);
    Optional<String> shown = dave.sees(FloorTaken.class, since).event().talker();
    if (!shown.equals(Optional.of(talker.options.id().uri()))) {
      throw dave.failed("was shown " + shown.orElse("nobody") + " as the talker");
    }
    return grant;
  }

  private Call callOf(Actor actor) throws InterruptedException {
    return actor.sees(CallEstablished.class, start).event().call();
  }

  private static double likeness(short[] sent, List<Seen<Speech>> heard, int delay) {
    double product = 0;
    double sentEnergy = 0;
    double heardEnergy = 0;
    int length = Math.min(sent.length + delay, heard.size() * AmrWb.FRAME_SAMPLES);
    for (int i = delay; i < length; i++) {
      double ours = sent[i - delay];
      double theirs = heard.get(i / AmrWb.FRAME_SAMPLES).event().samples()[i % AmrWb.FRAME_SAMPLES];
      product += ours * theirs;
      sentEnergy += ours * ours;
      heardEnergy += theirs * theirs;
    }
    return product == 0 ? 0 : product / Math.sqrt(sentEnergy * heardEnergy);
  }

  private void tell(String what, long since, Seen<?> until) {
    line(what, String.format(Locale.ROOT, "%7.1f ms", (until.nanos() - since) / 1e6));
  }

  private void tell(String what, long since) {
    tell(what, since, new Seen<>(what, System.nanoTime()));
  }

  private void line(String what, String delay) {
    double seconds = (System.nanoTime() - start) / 1e9;
    out.println(
        String.format(Locale.ROOT, "%6.2f s  %-68s%s", seconds, what, delay).stripTrailing());
    out.flush();
  }
}
