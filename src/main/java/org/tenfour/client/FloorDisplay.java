package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.voice.Watchdog;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;

/** Shows who has the floor. The server repeats itself; the user hears only of changes. */
final class FloorDisplay {
  private static final Duration T103 = Duration.ofSeconds(4);

  private final Call call;
  private final Consumer<ClientEvent> user;
  private final Watchdog t103;
  private @Nullable ClientEvent shown;

  FloorDisplay(Call call, Scheduler clock, BooleanSupplier talking, Consumer<ClientEvent> user) {
    this.call = call;
    this.user = user;
    this.t103 =
        new Watchdog(
            clock,
            () -> {
              if (!talking.getAsBoolean()) {
                idle();
              }
            });
  }

  static boolean has(FloorMessage message, FloorIndicator bit) {
    return message.get(FloorField.INDICATOR).filter(bits -> bits.has(bit)).isPresent();
  }

  /** Whether the message leaves room for other talkers: dual floor, or multi-talker. */
  static boolean isShared(FloorMessage message) {
    return has(message, FloorIndicator.DUAL_FLOOR) || has(message, FloorIndicator.MULTI_TALKER);
  }

  boolean forbidsRequests() {
    return shown instanceof ClientEvent.FloorTaken taken && !taken.mayRequest();
  }

  void taken(FloorMessage message) {
    t103.restart(T103);
    show(
        new ClientEvent.FloorTaken(
            call,
            message.get(FloorField.GRANTED_PARTY),
            message.get(FloorField.FUNCTIONAL_ALIAS),
            Speaker.locationIn(message),
            message.get(FloorField.INDICATOR).orElse(FloorIndicator.NORMAL),
            message.get(FloorField.GRANTED_USERS).orElse(List.of()),
            message.get(FloorField.PERMISSION_TO_REQUEST).orElse(true)));
  }

  void talkerStopped(FloorMessage message) {
    t103.restart(T103);
    show(new ClientEvent.TalkerStopped(call, message.get(FloorField.USER_ID)));
  }

  void idle() {
    t103.stop();
    show(new ClientEvent.FloorIdle(call));
  }

  void granted(Optional<Duration> limit) {
    t103.stop();
    shown = null;
    show(new ClientEvent.FloorGranted(call, limit));
  }

  void voiceReceived() {
    if (shown instanceof ClientEvent.FloorTaken || shown instanceof ClientEvent.TalkerStopped) {
      t103.restart(T103);
    }
  }

  void close() {
    t103.stop();
  }

  private void show(ClientEvent floor) {
    if (!floor.equals(shown)) {
      shown = floor;
      user.accept(floor);
    }
  }
}
