package org.tenfour.cli.client;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.client.ClientOptions;

/** Splits text into steps and words. Quotes keep blanks and semicolons inside a word. */
final class Script {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<end>[;\\r\\n])|#[^\\r\\n]*|\"(?<double>[^\"]*)\"|'(?<single>[^']*)'"
              + "|(?<open>[\"'])|(?<bare>[^\\s;\\uFEFF]+)");

  private Script() {}

  /** Checks every step and reads every file. The exception names the step that is wrong. */
  static List<Step> parse(String text, ClientOptions options) {
    List<Step> steps = new ArrayList<>();
    for (List<String> words : words(text)) {
      try {
        steps.add(Step.of(words, options));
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
}
