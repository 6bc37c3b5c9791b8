package org.tenfour.sip;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Waits for a NOTIFY that the server holds back until its pause after the last one is over. */
final class Coalesced {
  /** That of a topic with one subscriber. */
  static final Duration PAUSE = Duration.ofMillis(255);

  private Coalesced() {}

  /** A change that is no news also starts a pause, so there may be several to skip. */
  static Sip notification(Lab lab, Ue watcher) {
    CompletableFuture<Sip> notify =
        CompletableFuture.supplyAsync(() -> watcher.ok("NOTIFY"), task -> new Thread(task).start());
    Lab.eventually()
        .until(
            () -> {
              lab.clock().skip(lab.clock().hasTimerIn(PAUSE) ? PAUSE : Duration.ZERO);
              return notify.isDone();
            });
    return notify.join();
  }
}
