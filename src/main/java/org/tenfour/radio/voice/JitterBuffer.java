package org.tenfour.radio.voice;

import java.util.ArrayDeque;
import java.util.List;
import java.util.TreeMap;
import org.tenfour.audio.AmrWb;

/**
 * One talker's packets, given out in order a frame at a time. A lost frame is made up and costs no
 * delay. A late one is still played, and delays the rest until the talker pauses.
 */
final class JitterBuffer {
  /** Thirty seconds: what a server has kept of a caller may come faster than it was spoken. */
  private static final int MAX_PACKETS = 1500;

  /** A longer step in the timestamps is a new start, not a pause. */
  private static final int MAX_GAP_FRAMES = 50;

  private static final int MAX_MISORDER = 100;

  /** A pause is so many frames below this level (-52 dBFS). Shorter gaps are part of a word. */
  private static final int PAUSE_FRAMES = 10;

  private static final int QUIET = 80;
  private static final byte[] NO_DATA = {0x7C};

  private record Packet(int timestamp, List<byte[]> frames) {}

  private final AmrWb.Decoder decoder;
  private final TreeMap<Long, Packet> packets = new TreeMap<>();
  private final ArrayDeque<byte[]> ready = new ArrayDeque<>();
  private long highest;
  private long played = Long.MIN_VALUE;
  private int timestamp;
  private boolean pausing;
  private int starved;
  private int quiet;

  /** The frames of delay that stalls have added. */
  private int behind;

  JitterBuffer(AmrWb codec, int firstSequence) {
    decoder = codec.decoder();
    highest = firstSequence;
  }

  /** False when there is no room. */
  boolean add(int sequence, int sampled, List<byte[]> frames) {
    long extended = highest + (short) (sequence - highest);
    if (extended < highest - MAX_MISORDER) {
      extended += 1 << 16;
    }
    highest = Math.max(highest, extended);
    if (packets.size() == MAX_PACKETS) {
      return false;
    }
    if (extended > played) {
      packets.put(extended, new Packet(sampled, frames));
    }
    return true;
  }

  boolean isEmpty() {
    return ready.isEmpty() && packets.isEmpty();
  }

  /** How many frames in a row it has had nothing for. */
  int starved() {
    return starved;
  }

  /** Lets a frame time pass without speech. */
  void pass() {
    starved++;
    timestamp += AmrWb.FRAME_SAMPLES;
  }

  void fellBehind(int frames) {
    behind += frames;
  }

  /** Catches up by leaving out every other frame of a pause. */
  short[] next() {
    short[] frame = decodeNext();
    if (behind > 0 && !isEmpty() && (pausing || quiet > PAUSE_FRAMES)) {
      behind--;
      return decodeNext();
    }
    return frame;
  }

  private short[] decodeNext() {
    if (ready.isEmpty() && !packets.isEmpty()) {
      Packet first = packets.firstEntry().getValue();
      int ahead = (first.timestamp() - timestamp) / AmrWb.FRAME_SAMPLES;
      if (played == Long.MIN_VALUE || ahead <= 0 || ahead > MAX_GAP_FRAMES) {
        behind += Math.min(starved, Math.max(0, -ahead));
        played = packets.pollFirstEntry().getKey();
        timestamp = first.timestamp();
        ready.addAll(first.frames());
      }
    }
    starved = isEmpty() ? starved + 1 : 0;
    timestamp += AmrWb.FRAME_SAMPLES;
    byte[] frame = ready.poll();
    if (frame == null) {
      return decoder.decode(pausing ? NO_DATA : null);
    }
    pausing = (frame[0] >> 3 & 0x0F) > AmrWb.HIGHEST_MODE;
    short[] samples = decoder.decode(frame);
    quiet = isQuiet(samples) ? quiet + 1 : 0;
    return samples;
  }

  private static boolean isQuiet(short[] samples) {
    long energy = 0;
    for (int sample : samples) {
      energy += (long) sample * sample;
    }
    return energy < (long) QUIET * QUIET * samples.length;
  }

  void close() {
    decoder.close();
  }
}
