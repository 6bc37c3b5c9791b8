package org.tenfour.radio.voice;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Narrowband;

/** What the radios are to hear between one keying and the next: one talker, or a mix of several. */
final class Transmission {
  /** More frames than lie between two SID frames, which come every 8 in a pause. */
  static final int PAUSE = 12;

  private static final int MAX_TALKERS = 32;

  /** The voices of the transmission before it. */
  final Set<Integer> formerSsrcs;

  Playout.Turn turn;

  /** Floor Taken has said whose it is. */
  boolean named;

  /** The floor is still taken for it. */
  boolean open;

  /** When it began, or lost the floor. */
  long changedAt;

  /** When its first packet has waited for those that are late. */
  long readyAt;

  private final AmrWb codec;
  private final Map<Integer, JitterBuffer> voices = new LinkedHashMap<>();

  Transmission(AmrWb codec, Playout.Turn turn, Set<Integer> formerSsrcs, long now) {
    this.codec = codec;
    this.turn = turn;
    this.formerSsrcs = formerSsrcs;
    changedAt = now;
  }

  boolean has(int ssrc) {
    return voices.containsKey(ssrc);
  }

  boolean hasVoice() {
    return !voices.isEmpty();
  }

  Set<Integer> ssrcs() {
    return Set.copyOf(voices.keySet());
  }

  /** False when there is no room. */
  boolean add(int ssrc, int sequence, int timestamp, List<byte[]> frames) {
    if (!has(ssrc) && voices.size() < MAX_TALKERS) {
      voices.put(ssrc, new JitterBuffer(codec, sequence));
    }
    JitterBuffer buffer = voices.get(ssrc);
    return buffer != null && buffer.add(sequence, timestamp, frames);
  }

  void absorb(Transmission other) {
    other.voices.forEach(
        (ssrc, buffer) -> {
          if (voices.putIfAbsent(ssrc, buffer) != null) {
            buffer.close();
          }
        });
    readyAt = voices.size() == other.voices.size() ? other.readyAt : readyAt;
    other.voices.clear();
  }

  boolean isEmpty() {
    return isSilentFor(0);
  }

  boolean isSilentFor(int frames) {
    return voices.values().stream().allMatch(voice -> isSilent(voice, frames));
  }

  /** Lets a frame time pass without speech. */
  void pass() {
    voices.values().forEach(JitterBuffer::pass);
  }

  void fellBehind(int frames) {
    voices.values().forEach(voice -> voice.fellBehind(frames));
  }

  short[] next() {
    int[] sum = new int[AmrWb.FRAME_SAMPLES];
    for (Iterator<JitterBuffer> each = voices.values().iterator(); each.hasNext(); ) {
      JitterBuffer voice = each.next();
      // Beside other talkers, nothing but its silence says whose turn is over.
      if (voices.size() > 1 && isSilent(voice, PAUSE)) {
        voice.close();
        each.remove();
      } else {
        short[] frame = voice.next();
        Arrays.setAll(sum, i -> sum[i] + frame[i]);
      }
    }
    short[] mixed = new short[sum.length];
    for (int i = 0; i < sum.length; i++) {
      mixed[i] = Narrowband.clip(sum[i]);
    }
    return mixed;
  }

  void clear() {
    voices.values().forEach(JitterBuffer::close);
    voices.clear();
  }

  private static boolean isSilent(JitterBuffer voice, int frames) {
    return voice.isEmpty() && voice.starved() >= frames;
  }
}
