package org.tenfour.settings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One KEY=VALUE, and the place where it was read. */
record Assignment(String key, String value, String origin) {
  private static final Pattern FORM = Pattern.compile("\\s*([\\w.-]+)\\s*=(.*)", Pattern.DOTALL);

  static Assignment parse(String text, String origin) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      // The text is not quoted: it may be a password that lost its key.
      throw new SettingsException(origin + ": expected KEY=VALUE");
    }
    return new Assignment(parts.group(1), parts.group(2), origin);
  }

  @Override
  public String toString() {
    return key + " from " + origin;
  }
}
