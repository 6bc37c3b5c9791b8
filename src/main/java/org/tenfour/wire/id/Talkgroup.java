package org.tenfour.wire.id;

import org.tenfour.wire.MalformedException;

/** A group's number in a radio system. */
public record Talkgroup(int number) implements Destination {
  public static final int HIGHEST = 0xFF_FFFF;

  /** What a gateway that names none means: the first of its link. */
  public static final Talkgroup UNNAMED = new Talkgroup(0);

  public Talkgroup {
    if (number < 0 || number > HIGHEST) {
      throw new MalformedException("a talkgroup is 0 to " + HIGHEST);
    }
  }

  @Override
  public String toString() {
    return Integer.toString(number);
  }
}
