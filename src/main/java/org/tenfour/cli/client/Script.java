package org.tenfour.cli.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.ClientOptions;
import org.tenfour.wire.xml.LocationPoint;

/** Splits text into steps and words. Quotes keep blanks and semicolons inside a word. */
public final class Script {
  private static final String DEGREES = "[+-]?\\d{1,3}(\\.\\d{1,20})?";
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<end>[;\\r\\n])|#[^\\r\\n]*|\"(?<double>[^\"]*)\"|'(?<single>[^']*)'"
              + "|(?<open>[\"'])|(?<bare>[^\\s;\\uFEFF]+)");

  private Script() {}

  /** Makes a step of its words, or throws an IllegalArgumentException that says what is wrong. */
  public interface Grammar<T> {
    T step(List<String> words) throws IOException;
  }

  static List<Step> parse(String text, ClientOptions options) {
    return parse(text, words -> Step.of(words, options));
  }

  /** Checks every step and reads every file. The exception names the step that is wrong. */
  public static <T> List<T> parse(String text, Grammar<T> grammar) {
    List<T> steps = new ArrayList<>();
    for (List<String> words : words(text)) {
      try {
        steps.add(grammar.step(words));
      } catch (IllegalArgumentException | IOException e) {
        throw new IllegalArgumentException(
            "step '" + String.join(" ", words) + "': " + e.getMessage(), e);
      }
    }
    return steps;
  }

  static List<List<String>> words(String text) {
    List<List<String>> steps = new ArrayList<>();
    List<String> words = new ArrayList<>();
    Matcher token = TOKEN.matcher(text + "\n");
    while (token.find()) {
      if (token.group("open") != null) {
        throw new IllegalArgumentException("a quote in the steps is never closed");
      }
      for (String kind : List.of("double", "single", "bare")) {
        if (token.group(kind) != null) {
          words.add(token.group(kind));
        }
      }
      if (token.group("end") != null && !words.isEmpty()) {
        steps.add(List.copyOf(words));
        words.clear();
      }
    }
    return steps;
  }

  /** No shell has seen the words, so a leading tilde is still there. */
  public static Path file(List<String> words) {
    String name = String.join(" ", words);
    return Path.of(
        name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name);
  }

  public static Optional<Duration> seconds(List<String> rest, String usage) {
    if (rest.isEmpty()) {
      return Optional.empty();
    }
    require(rest.size() == 1 && rest.get(0).matches("(\\d{1,9}|\\d{0,9}\\.\\d+)s?"), usage);
    double seconds = Double.parseDouble(rest.get(0).replace("s", ""));
    return Optional.of(Duration.ofMillis(Math.round(seconds * 1000)));
  }

  public static void require(boolean right, String usage) {
    if (!right) {
      throw expected(usage);
    }
  }

  public static IllegalArgumentException expected(String usage) {
    return new IllegalArgumentException("expected " + usage);
  }

  public static LocationPoint position(List<String> rest) {
    require(
        rest.size() == 2 && rest.stream().allMatch(word -> word.matches(DEGREES)),
        "locate LATITUDE LONGITUDE, in degrees");
    return LocationPoint.ofDegrees(
        Double.parseDouble(rest.get(0)), Double.parseDouble(rest.get(1)));
  }

  public static void refuseToRecordOverSpeech(@Nullable String script, @Nullable Path recording)
      throws IOException {
    if (script != null && recording != null && Files.exists(recording)) {
      for (List<String> words : words(script)) {
        if (words.get(0).equalsIgnoreCase("say")
            && Files.isSameFile(recording, file(words.subList(1, words.size())))) {
          throw new IllegalArgumentException(
              "--record would overwrite what 'say' plays: " + recording);
        }
      }
    }
  }
}
