package org.tenfour.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the name that somebody probably meant. */
public final class Nearest {
  private static final int LONGEST_COMPARED = 80;

  private Nearest() {}

  /** The known name that the fewest edits reach. One that contains what was typed comes first. */
  public static String to(String typed, Collection<String> known) {
    String text = lower(typed.substring(0, Math.min(typed.length(), LONGEST_COMPARED)));
    return known.stream()
        .min(
            Comparator.comparing((String name) -> !lower(name).contains(text))
                .thenComparingInt(name -> edits(text, lower(name))))
        .orElseThrow();
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  /** The Levenshtein distance. */
  private static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
