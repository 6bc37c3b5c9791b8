package org.tenfour.floor;

/** Speech that stays unheard until the test says otherwise. */
final class Unheard implements Backlog {
  boolean empty = true;

  @Override
  public boolean isEmpty() {
    return empty;
  }

  @Override
  public void discard() {
    empty = true;
  }
}
