package org.tenfour.settings;

/** Ports from first to last, both included. */
public record PortRange(int first, int last) {
  @Override
  public String toString() {
    return first + "-" + last;
  }
}
