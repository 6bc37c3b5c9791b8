package org.tenfour.floor;

import java.time.Duration;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.RejectCause;

/**
 * One talker's hold on the floor, with its timers: 'G: Floor Taken' (TS 24.380 6.3.4.4), and after
 * {@link #revoke} 'G: pending Floor Revoke' (6.3.4.5).
 */
final class Grant {
  private final Request request;
  private final FloorPolicy policy;
  private final Scheduler clock;
  private final Runnable expired;
  private final Alarm t1;
  private final Alarm t2;
  private final Alarm t3;
  private final Alarm t20;
  private boolean heard;
  private boolean revoked;
  private long firstPacket;
  private long lastPacket;

  Grant(Request request, FloorPolicy policy, Scheduler clock, Runnable expired) {
    this.request = request;
    this.policy = policy;
    this.clock = clock;
    this.expired = expired;
    t1 = new Alarm(clock);
    t2 = new Alarm(clock);
    t3 = new Alarm(clock);
    t20 = new Alarm(clock);
    lastPacket = clock.nanos();
    t1.start(policy.t1(), this::checkSilence);
  }

  FloorParticipant talker() {
    return request.from();
  }

  Rank rank() {
    return request.rank();
  }

  /** Sends Floor Granted, with the time that is left. */
  void announce() {
    Duration left = policy.t2().minusNanos(heard ? clock.nanos() - firstPacket : 0);
    talker().out().granted((int) Math.max(1, left.toSeconds()), rank().priority());
  }

  /** For a talker that is not repeating a request, and so would not notice a lost grant. */
  void announceUntilHeard() {
    announce();
    t20.repeat(policy.t20(), policy.c20() - 1, this::announce);
  }

  /** Restarts T1 by noting the time, because starting a timer allocates. */
  void voice() {
    lastPacket = clock.nanos();
    if (!heard && !revoked) {
      heard = true;
      firstPacket = lastPacket;
      t20.stop();
      t2.start(policy.t2(), () -> revoke(RejectCause.REVOKE_TOO_LONG));
    }
    if (!t1.running()) {
      t1.start(policy.t1(), this::checkSilence);
    }
  }

  void revoke(RejectCause cause) {
    if (!revoked) {
      revoked = true;
      stop();
      t3.start(policy.t3(), expired);
      talker().revoke(cause);
    }
  }

  void stop() {
    t1.stop();
    t2.stop();
    t3.stop();
    t20.stop();
  }

  private void checkSilence() {
    long left = policy.t1().toNanos() - (clock.nanos() - lastPacket);
    if (left > 0) {
      t1.start(Duration.ofNanos(left), this::checkSilence);
    } else {
      expired.run();
    }
  }
}
