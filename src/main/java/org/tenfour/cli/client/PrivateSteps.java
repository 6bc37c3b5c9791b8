package org.tenfour.cli.client;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.tenfour.audio.WavReader;
import org.tenfour.client.Cancellation;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.Commencement;
import org.tenfour.client.PrivateCallOptions;
import org.tenfour.wire.id.McpttId;

/** Reads the steps for private calls. */
final class PrivateSteps {
  private PrivateSteps() {}

  static Step.Action call(String name, List<String> rest, ClientOptions options) {
    boolean first = name.equals("first");
    String usage =
        (first ? "first USER,USER..." : "private USER [auto|manual|force]")
            + " [press|duplex] [emergency [alert]] [alias] [nowait]";
    Script.require(!rest.isEmpty(), usage);
    Set<String> words = new HashSet<>(rest.subList(1, rest.size()));
    PrivateCallOptions kind = target(rest.get(0), first, words.remove("alias"), options);
    kind = words.remove("duplex") ? kind.fullDuplex() : kind;
    kind = words.remove("press") ? kind.pressing() : kind;
    kind = words.remove("emergency") ? kind.emergency(words.remove("alert")) : kind;
    PrivateCallOptions chosen = kind.commencing(commencement(words));
    boolean wait = !words.remove("nowait");
    Script.require(words.isEmpty(), usage);
    return operator -> operator.call(chosen, wait);
  }

  static Step.Action ambient(String name, List<String> rest, ClientOptions options) {
    Script.require(rest.size() == 1, name + " USER");
    McpttId user = options.userNamed(rest.get(0));
    return operator ->
        operator.ambient(
            client -> name.equals("listen") ? client.listenTo(user) : client.beListenedToBy(user));
  }

  static Step.Action microphone(List<String> rest) throws IOException {
    Script.require(!rest.isEmpty(), "microphone FILE.wav");
    short[] sound = WavReader.read(Script.file(rest));
    Script.require(sound.length > 0, "a file with some sound in it");
    AtomicInteger next = new AtomicInteger();
    return operator ->
        operator.useMicrophone(
            frame -> {
              for (int i = 0; i < frame.length; i++) {
                frame[i] = sound[next.getAndUpdate(at -> (at + 1) % sound.length)];
              }
            });
  }

  static Step.Action select(List<String> rest, ClientOptions options) {
    Script.require(rest.size() == 1, "select USER, or select GROUP");
    String uri = options.userNamed(rest.get(0)).uri();
    return operator -> operator.select(uri);
  }

  static Step.Action downgrade(List<String> rest, ClientOptions options) {
    Script.require(
        rest.isEmpty() || (rest.get(0).equals("alert") && rest.size() <= 2),
        "downgrade [alert [USER]]");
    Cancellation what =
        switch (rest.size()) {
          case 0 -> Cancellation.EMERGENCY;
          case 1 -> Cancellation.EMERGENCY.withAlert();
          default -> Cancellation.EMERGENCY.withAlertOf(options.userNamed(rest.get(1)));
        };
    return operator -> operator.inCall(call -> call.cancel(what));
  }

  private static PrivateCallOptions target(
      String names, boolean first, boolean alias, ClientOptions options) {
    if (!first && names.contains(",")) {
      throw new IllegalArgumentException("call one user or one alias; 'first' rings several");
    }
    if (alias) {
      return first
          ? PrivateCallOptions.firstToAnswer(options.alias(names))
          : PrivateCallOptions.to(options.alias(names));
    }
    return first
        ? PrivateCallOptions.firstToAnswer(
            Stream.of(names.split(",")).map(options::userNamed).toList())
        : PrivateCallOptions.to(options.userNamed(names));
  }

  private static Commencement commencement(Set<String> words) {
    if (words.remove("auto")) {
      return Commencement.AUTOMATIC;
    } else if (words.remove("manual")) {
      return Commencement.MANUAL;
    }
    return words.remove("force") ? Commencement.FORCED : Commencement.DEFAULT;
  }
}
