package org.tenfour.client;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.CallControl.Connect;

/** Keeps a client supplied with a pre-established session. Without one, calls go by INVITE. */
final class SessionKeeper {
  static final Duration RETRY = Duration.ofSeconds(10);

  /** Asking again would change nothing. */
  private static final Set<Integer> FINAL = Set.of(400, 403, 488);

  private final Line line;
  private final Predicate<Connect> invited;
  private @Nullable PreEstablishedSession session;
  private Timer retry = Timer.STOPPED;
  private boolean stopped;

  SessionKeeper(Line line, Predicate<Connect> invited) {
    this.line = line;
    this.invited = invited;
  }

  Optional<PreEstablishedSession> session() {
    return Optional.ofNullable(session);
  }

  /** Never fails: a refusal is an event. */
  CompletableFuture<Void> start() {
    if (stopped || !line.options().preEstablished()) {
      return Futures.done();
    }
    PreEstablishedSession opened;
    try {
      opened = new PreEstablishedSession(line, invited);
    } catch (IOException e) {
      line.events().accept(new ClientEvent.Failed("cannot open a media port: " + e.getMessage()));
      again();
      return Futures.done();
    }
    session = opened;
    return opened
        .start()
        .handle(
            (done, failure) -> {
              if (failure == null) {
                Futures.then(opened.ended, (reason, never) -> again());
              } else if (!stopped) {
                ClientException cause = Futures.cause(failure);
                opened.end(String.valueOf(cause.getMessage()));
                line.events().accept(Futures.failed(cause));
                if (!(cause instanceof RequestRefusedException refused
                    && FINAL.contains(refused.status()))) {
                  again();
                }
              }
              return null;
            });
  }

  /** Never fails. */
  CompletableFuture<Void> end() {
    stopped = true;
    retry.cancel();
    return session == null ? Futures.done() : session.release();
  }

  /** Frees everything, and sends nothing. */
  void stop(ClientException cause) {
    stopped = true;
    retry.cancel();
    session().ifPresent(current -> current.end(String.valueOf(cause.getMessage())));
  }

  private void again() {
    if (!stopped) {
      retry = line.clock().after(RETRY, () -> line.unattended(start()));
    }
  }
}
