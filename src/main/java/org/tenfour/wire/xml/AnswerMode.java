package org.tenfour.wire.xml;

import java.util.Locale;
import org.tenfour.wire.MalformedException;

/** How a client answers calls (RFC 4354 6.1). */
public enum AnswerMode {
  AUTOMATIC,
  MANUAL;

  /** Also takes "auto", the spelling of the Answer-Mode header. */
  public static AnswerMode read(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "automatic", "auto" -> AUTOMATIC;
      case "manual" -> MANUAL;
      default -> throw new MalformedException("answer-mode is neither automatic nor manual");
    };
  }

  public String text() {
    return name().toLowerCase(Locale.ROOT);
  }
}
