package org.tenfour.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.admin.LoginThrottle.FREE_FAILURES;
import static org.tenfour.admin.LoginThrottle.INTERVAL;
import static org.tenfour.admin.LoginThrottle.LONGEST_WAIT;
import static org.tenfour.admin.LoginThrottle.MAX_WAITING;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.tenfour.time.ManualScheduler;

class LoginThrottleTest {
  private final ManualScheduler clock = new ManualScheduler();
  private final LoginThrottle throttle = new LoginThrottle(clock);

  @Test
  void successesAreNeverSlowed() {
    for (int i = 0; i < 1000; i++) {
      assertThat(turn("a")).isDone();
      throttle.succeeded("a");
    }
  }

  @Test
  void afterManyFailuresEachAttemptWaitsAndThenGetsItsTurn() {
    useUpFreeFailures("a");
    for (int i = 0; i < 100; i++) {
      CompletableFuture<Void> next = turn("a");
      clock.advance(INTERVAL.minusMillis(1));
      assertThat(next).isNotDone();
      clock.advance(Duration.ofMillis(1));
      assertThat(next).isDone();
    }
    clock.advance(INTERVAL.multipliedBy(FREE_FAILURES));
    useUpFreeFailures("a");
  }

  @Test
  void parallelGuessesAreRefusedAndOtherAddressesDoNotNotice() {
    useUpFreeFailures("a");
    for (int i = 0; i < LONGEST_WAIT.dividedBy(INTERVAL); i++) {
      assertThat(turn("a")).isNotDone();
    }
    assertThat(throttle.turn("a")).isEmpty();
    assertThat(turn("b")).isDone();
  }

  @Test
  void onlySoManyThreadsEverWait() {
    for (int i = 0; i < MAX_WAITING; i++) {
      useUpFreeFailures("a" + i);
      assertThat(turn("a" + i)).isNotDone();
    }
    useUpFreeFailures("b");
    assertThat(throttle.turn("b")).isEmpty();
    clock.advance(INTERVAL);
    assertThat(turn("b")).isDone();
    assertThat(turn("b")).isNotDone();
  }

  private void useUpFreeFailures(String address) {
    for (int i = 0; i < FREE_FAILURES; i++) {
      assertThat(turn(address)).isDone();
    }
  }

  private CompletableFuture<Void> turn(String address) {
    return throttle.turn(address).orElseThrow();
  }
}
