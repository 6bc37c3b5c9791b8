package org.tenfour.registration;

import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.auth.Aka;

/** Makes AKA challenges, with each user's sequence numbers (TS 33.102 6.3.2 and annex C). */
final class AkaVectors {
  private static final short AMF = (short) 0x8000;

  /** A SIM takes the low five bits for an index, and wants the rest to grow. */
  private static final int INDEX_BITS = 5;

  private static final int CLOCK_UNIT_MILLIS = 100;

  private final Map<String, Long> sequences = new ConcurrentHashMap<>();
  private final Nonces nonces;
  private final Scheduler scheduler;

  AkaVectors(Nonces nonces, Scheduler scheduler) {
    this.nonces = nonces;
    this.scheduler = scheduler;
  }

  String challenge(String user, Aka aka, InetAddress host) {
    // Starting from the clock keeps the numbers growing across restarts, with nothing stored.
    long start = (scheduler.now().toEpochMilli() / CLOCK_UNIT_MILLIS) << INDEX_BITS;
    long sequence =
        sequences.merge(
            user, start, (last, unused) -> (last + (1 << INDEX_BITS)) & Aka.MAX_SEQUENCE);
    String nonce;
    do {
      nonce = aka.nonce(nonces.issue(host), sequence, AMF);
    } while (holdsZero(aka.res(nonce)));
    return nonce;
  }

  /** Continues from the highest number that the user's SIM has seen. */
  void resynchronise(String user, long sequence) {
    sequences.put(user, sequence);
  }

  void forget(String user) {
    sequences.remove(user);
  }

  /** SIPp 3.6 gives a wrong response to such a RES, so we draw another RAND. */
  private static boolean holdsZero(byte[] res) {
    return IntStream.range(0, res.length).anyMatch(i -> res[i] == 0);
  }
}
