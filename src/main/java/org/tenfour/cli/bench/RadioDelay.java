package org.tenfour.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The delay that the interworking function adds, found in the audio that comes out. */
final class RadioDelay implements Measure {
  private static final int FIRST_BURST_FRAMES = 10;
  private static final int BURST_FRAMES = 50;

  /** Longer than a link's squelch tail, within which a radio's next burst would be held back. */
  private static final Duration PAUSE = Duration.ofMillis(500);

  private record Route(Mouth mouth, Ear ear, PathDelays delays) {}

  private record Take(
      Route route, boolean newCall, Marks marks, Mouth.Spoken spoken, Recording heard) {
    void count() {
      route.delays().add(newCall, spoken, marks.delays(spoken.speaking(), heard));
    }
  }

  @Override
  public String name() {
    return "radio-delay";
  }

  @Override
  public void run(BenchServer server, int rounds, PrintWriter out)
      throws IOException, InterruptedException {
    try (Handset alice = new Handset(server.addUser("alice"));
        Handset bob = new Handset(server.addUser("bob"));
        UsrpRadio radio = new UsrpRadio()) {
      server.addGroup("handsets", "alice", "bob");
      server.addGroup("radios", "alice", "gateway");
      radio.connect(server, "gateway", "radios");
      alice.join("handsets", "radios");
      bob.join("handsets");
      Route baseline =
          new Route(alice.talkingTo("handsets"), bob.ear, new PathDelays("handset to handset"));
      Route in = new Route(radio, alice.ear, new PathDelays("radio to handset"));
      Route back =
          new Route(alice.talkingTo("radios"), radio.ear, new PathDelays("handset to radio"));
      List<Take> takes = new ArrayList<>();
      for (int round = 0; round <= rounds; round++) {
        out.println(round == 0 ? "Warming up" : "Round " + round + " of " + rounds);
        // In turn, so that whatever else the machine does falls on all three alike.
        for (Route route : List.of(baseline, in, back)) {
          takes.add(take(route, true, takes.size(), alice));
          takes.add(take(route, false, takes.size(), alice));
          alice.hangUp();
          bob.hangUp();
          Patience.until("the call to end", () -> !server.hasCalls());
        }
      }
      // Only now, since the search would take a processor from what is being measured.
      takes.stream().skip(takes.size() / (rounds + 1)).forEach(Take::count);
      out.println();
      new DelayTable(baseline.delays(), List.of(in.delays(), back.delays()))
          .lines()
          .forEach(out::println);
    }
  }

  private static Take take(Route route, boolean newCall, int seed, Handset inEveryCall)
      throws IOException, InterruptedException {
    Marks marks = new Marks(seed, newCall ? FIRST_BURST_FRAMES : BURST_FRAMES);
    Recording heard = route.ear().record();
    Mouth.Spoken spoken = route.mouth().say(marks);
    Patience.until(
        "speech from " + route.delays().name(),
        () -> heard.hasEndedFor(PAUSE) && !inEveryCall.floorIsHeld());
    return new Take(route, newCall, marks, spoken, heard);
  }
}
