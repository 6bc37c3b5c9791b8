package org.tenfour.registration;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.tenfour.time.Scheduler;

/**
 * Nonces in the manner of RFC 7616 3.3: a time stamp, and a keyed hash of it and the peer's host.
 * Nothing is kept about one until a user has answered it correctly.
 */
final class Nonces {
  static final Duration LIFETIME = Duration.ofMinutes(5);
  static final int REMEMBERED_PER_USER = 256;

  /** The count that uses a nonce up. */
  static final long ONLY_USE = Long.MAX_VALUE;

  private static final int LENGTH = 16;
  private static final String HMAC = "HmacSHA256";
  private static final long LIFETIME_MICROS = TimeUnit.MICROSECONDS.convert(LIFETIME);

  /** The highest count of each nonce that one user has answered, by its stamp. */
  private static final class Used {
    private final NavigableMap<Long, Long> counts = new TreeMap<>();
    private long forgottenUpTo = Long.MIN_VALUE;

    boolean spend(long stamp, long count) {
      long highest = counts.getOrDefault(stamp, -1L);
      if (stamp <= forgottenUpTo || count <= highest || (count == ONLY_USE && highest >= 0)) {
        return false;
      }
      counts.put(stamp, count);
      if (counts.size() > REMEMBERED_PER_USER) {
        forgottenUpTo = counts.pollFirstEntry().getKey();
      }
      return true;
    }

    boolean isEmptyAfterDropping(long before) {
      counts.headMap(before).clear();
      return counts.isEmpty();
    }
  }

  private final Map<String, Used> used = new ConcurrentHashMap<>();
  private final AtomicLong lastStamp = new AtomicLong(Long.MIN_VALUE);
  private final AtomicLong lastSweep;
  private final Scheduler scheduler;
  private final SecretKeySpec key;

  /** Keeps the machine's uptime out of the stamps. */
  private final long origin;

  Nonces(Scheduler scheduler) {
    SecureRandom random = new SecureRandom();
    byte[] secret = new byte[32];
    random.nextBytes(secret);
    this.scheduler = scheduler;
    key = new SecretKeySpec(secret, HMAC);
    origin = random.nextLong() >> 2;
    lastSweep = new AtomicLong(micros());
  }

  /** 16 bytes, so that they can serve as the RAND of AKA. No two are the same. */
  byte[] issue(InetAddress host) {
    return nonce(
        lastStamp.accumulateAndGet(micros(), (last, now) -> Math.max(last + 1, now)), host);
  }

  /** The stamp of a nonce that we gave to this host and that has not expired. */
  OptionalLong stampOf(byte[] nonce, InetAddress host) {
    if (nonce.length != LENGTH) {
      return OptionalLong.empty();
    }
    long stamp = ByteBuffer.wrap(nonce).getLong();
    return MessageDigest.isEqual(nonce, nonce(stamp, host)) && micros() - stamp < LIFETIME_MICROS
        ? OptionalLong.of(stamp)
        : OptionalLong.empty();
  }

  /** Records a correct answer. False when it is a replay. */
  boolean spend(String user, long stamp, long count) {
    AtomicBoolean fresh = new AtomicBoolean();
    used.compute(
        user,
        (name, earlier) -> {
          Used record = earlier == null ? new Used() : earlier;
          fresh.set(record.spend(stamp, count));
          return record;
        });
    sweepWhenDue();
    return fresh.get();
  }

  private void sweepWhenDue() {
    long now = micros();
    long last = lastSweep.get();
    if (now - last > LIFETIME_MICROS && lastSweep.compareAndSet(last, now)) {
      // Twice the lifetime, so that no answer is between its expiry check and its record.
      long before = now - 2 * LIFETIME_MICROS;
      for (String user : used.keySet()) {
        used.computeIfPresent(user, (name, one) -> one.isEmptyAfterDropping(before) ? null : one);
      }
    }
  }

  private byte[] nonce(long stamp, InetAddress host) {
    ByteBuffer nonce = ByteBuffer.allocate(LENGTH).putLong(stamp);
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(key);
      mac.update(nonce.array(), 0, Long.BYTES);
      return nonce.put(mac.doFinal(host.getAddress()), 0, nonce.remaining()).array();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no " + HMAC, e);
    }
  }

  private long micros() {
    return origin + TimeUnit.NANOSECONDS.toMicros(scheduler.nanos());
  }
}
