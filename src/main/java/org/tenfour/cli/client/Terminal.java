package org.tenfour.cli.client;

import java.io.Console;
import java.util.Optional;

/** Finds out whether a person is at the keyboard. */
public final class Terminal {
  private Terminal() {}

  /** Empty when input or output is redirected. */
  public static Optional<Console> find() {
    return Optional.ofNullable(System.console()).filter(Terminal::isReal);
  }

  /** From Java 22 there may be a console without a terminal, and a new method tells which. */
  private static boolean isReal(Console console) {
    try {
      return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }
}
