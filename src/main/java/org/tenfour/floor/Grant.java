package org.tenfour.floor;

import java.time.Duration;
import java.util.function.Consumer;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.RejectCause;

/**
 * One talker's hold on the floor, with its timers: 'G: Floor Taken' (TS 24.380 6.3.4.4), and after
 * {@link #revoke} 'G: pending Floor Revoke' (6.3.4.5). For an overriding talker (6.3.6), T11 and
 * T12 take the place of T1 and T2.
 */
final class Grant {
  /** The most that the Duration field can say. */
  private static final int LONGEST_SECONDS = 0xFFFF;

  private final Request request;
  private final FloorPolicy policy;
  private final Scheduler clock;
  private final Runnable expired;
  private final Duration maxSilence;
  private final boolean endless;

  private final Alarm t1;
  private final Alarm t2;
  private final Alarm t3;
  private final Alarm t20;
  private Duration maxTalk;
  private boolean heard;
  private boolean revoked;
  private boolean lingers;
  private long t3Ends;
  private long firstPacket;
  private long lastPacket;

  Grant(
      Request request,
      FloorPolicy policy,
      boolean overriding,
      Scheduler clock,
      Consumer<Grant> expired) {
    this.request = request;
    this.policy = policy;
    this.clock = clock;
    this.expired = () -> expired.accept(this);
    maxSilence = overriding ? policy.t11() : policy.t1();
    endless = request.from().floor().isStanding();
    maxTalk = overriding ? policy.t12() : policy.t2();
    t1 = new Alarm(clock);
    t2 = new Alarm(clock);
    t3 = new Alarm(clock);
    t20 = new Alarm(clock);
    lastPacket = clock.nanos();
    if (!endless) {
      t1.start(maxSilence, this::checkSilence);
    }
  }

  FloorParticipant talker() {
    return request.from();
  }

  Request request() {
    return request;
  }

  boolean heard() {
    return heard;
  }

  boolean revoked() {
    return revoked;
  }

  /** True once the talker has stopped, while its {@link Backlog} is still being heard. */
  boolean lingers() {
    return lingers;
  }

  Rank rank() {
    return request.rank();
  }

  /** Before any voice: another floor has set the length of this turn. */
  void allow(Duration talk) {
    maxTalk = talk;
  }

  /** Sends Floor Granted, with the time that is left. */
  void announce() {
    Duration left = maxTalk.minusNanos(heard ? clock.nanos() - firstPacket : 0);
    talker()
        .out()
        .granted(
            endless ? LONGEST_SECONDS : (int) Math.max(1, left.toSeconds()), request.priority());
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
      if (!endless) {
        t2.start(maxTalk, () -> revoke(RejectCause.REVOKE_TOO_LONG));
      }
    }
    if (!endless && !t1.running()) {
      t1.start(maxSilence, this::checkSilence);
    }
  }

  void revoke(RejectCause cause) {
    if (!revoked) {
      revoked = true;
      stop();
      startT3(policy.t3());
      talker().revoke(cause);
    }
  }

  /** An emergency request waits for this talker, if it has been revoked. */
  void hurry() {
    if (revoked && t3Ends - clock.nanos() > policy.t3Emergency().toNanos()) {
      startT3(policy.t3Emergency());
    }
  }

  void linger() {
    stop();
    revoked = false;
    lingers = true;
  }

  void stop() {
    t1.stop();
    t2.stop();
    t3.stop();
    t20.stop();
  }

  private void startT3(Duration grace) {
    t3Ends = clock.nanos() + grace.toNanos();
    t3.start(grace, expired);
  }

  private void checkSilence() {
    long left = maxSilence.toNanos() - (clock.nanos() - lastPacket);
    if (left > 0) {
      t1.start(Duration.ofNanos(left), this::checkSilence);
    } else {
      expired.run();
    }
  }
}
