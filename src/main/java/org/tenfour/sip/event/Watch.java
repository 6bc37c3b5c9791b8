package org.tenfour.sip.event;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/** What one subscription looks at. Only that subscription calls it, so it may keep state. */
interface Watch {
  /** The state of one user or group in one event package. */
  record Topic(String event, String resource) {}

  /**
   * Why a NOTIFY is due.
   *
   * @param asked whether a SUBSCRIBE or the end of the subscription calls for the whole state
   * @param cause the p-id of the PUBLISH that made the change, if there is one
   */
  record Occasion(boolean asked, @Nullable String cause) {
    static final Occasion ASKED = new Occasion(true, null);
    static final Occasion CHANGED = new Occasion(false, null);
  }

  Topic topic();

  /**
   * Refuses by throwing, once the subscriber may no longer look.
   *
   * @param datagram whether the NOTIFY will go by UDP
   */
  Report report(Occasion occasion, boolean datagram);

  /** Completes when there is something to report. The SUBSCRIBE is refused if it fails. */
  default CompletableFuture<Void> open() {
    return CompletableFuture.completedFuture(null);
  }

  /** The subscription is over. */
  default void close() {}

  /** Whether one NOTIFY may stand for many changes. */
  default boolean coalesces() {
    return false;
  }

  /** Each change gets a NOTIFY with the whole document, which is made from the change's cause. */
  static Watch of(Topic topic, Function<@Nullable String, Part> document) {
    return new Watch() {
      @Override
      public Topic topic() {
        return topic;
      }

      @Override
      public Report report(Occasion occasion, boolean datagram) {
        return Report.State.of(Body.of(document.apply(occasion.cause())));
      }
    };
  }
}
