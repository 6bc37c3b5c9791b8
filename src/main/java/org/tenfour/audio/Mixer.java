package org.tenfour.audio;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Adds up the speech of talkers who overlap. Speech carries no common clock, so a talker begins
 * where the furthest of the others has got to. It holds back what a talker has yet to add to.
 */
public final class Mixer {
  /** A talker who falls further behind than this is no longer waited for. */
  private static final int MAX_LAG = 5 * AmrWb.SAMPLE_RATE;

  private final Consumer<short[]> output;

  /** How far into the sum each talker has got. */
  private final Map<Integer, Integer> positions = new HashMap<>();

  private int[] sum = new int[0];

  public Mixer(Consumer<short[]> output) {
    this.output = output;
  }

  public void begin(int talker) {
    positions.put(talker, sum.length);
  }

  public void add(int talker, short[] samples) {
    int start = positions.getOrDefault(talker, sum.length);
    sum = Arrays.copyOf(sum, Math.max(sum.length, start + samples.length));
    for (int i = 0; i < samples.length; i++) {
      sum[start + i] += samples[i];
    }
    positions.put(talker, start + samples.length);
    emit();
  }

  public void end(int talker) {
    positions.remove(talker);
    emit();
  }

  /** Whether every talker has ended, and so all has been put out. */
  public boolean isSilent() {
    return positions.isEmpty();
  }

  /** Ends every talker. */
  public void flush() {
    positions.clear();
    emit();
  }

  private void emit() {
    int complete = positions.values().stream().min(Integer::compare).orElse(sum.length);
    int count = Math.max(complete, sum.length - MAX_LAG);
    if (count > 0) {
      short[] mixed = new short[count];
      for (int i = 0; i < count; i++) {
        mixed[i] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sum[i]));
      }
      sum = Arrays.copyOfRange(sum, count, sum.length);
      positions.replaceAll((talker, position) -> Math.max(0, position - count));
      output.accept(mixed);
    }
  }
}
