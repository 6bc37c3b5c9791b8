package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.client.sip.Dialog;
import org.tenfour.time.Timer;
import org.tenfour.wire.auth.DigestCredentials;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.PocSettings;

/** The binding (TS 24.379 7.2.1), and the settings without which no call comes (7.2.3). */
final class Registration {
  /** TS 24.229 5.1.1.2.1. */
  private static final long WANTED_SECONDS = 600_000;

  private final Line line;
  private final ClientOptions options;
  private final Consumer<ClientException> lapsed;
  private final Dialog dialog;
  private final Publication settings;
  private Timer refresh = Timer.STOPPED;
  private boolean bound;
  private boolean stopped;

  Registration(Line line, Consumer<ClientException> lapsed) {
    this.line = line;
    this.options = line.options();
    this.lapsed = lapsed;
    String identity = options.publicId().uri();
    this.dialog = Dialog.calling(identity, identity, "sip:" + options.domain());
    this.settings = new Publication(line, "poc-settings", "publication of the settings");
  }

  CompletableFuture<Void> start() {
    AnswerMode mode = options.manualAnswer() ? AnswerMode.MANUAL : AnswerMode.AUTOMATIC;
    var entity = new PocSettings.Entity(options.clientId().text(), mode, null);
    McpttInfo info = client().with(McpttParam.REQUEST_URI, options.id().uri());
    return bind()
        .thenCompose(
            done -> settings.publish(info.toPart(), new PocSettings(List.of(entity)).toPart()));
  }

  /** Removes the settings and the binding. */
  CompletableFuture<Void> end() {
    stop();
    CompletableFuture<Void> removed = settings.exists() ? settings.remove() : Futures.done();
    return Futures.settled(removed)
        .thenCompose(done -> bound ? Futures.settled(register(0)) : Futures.done());
  }

  void stop() {
    stopped = true;
    refresh.cancel();
  }

  private CompletableFuture<Void> bind() {
    return register(WANTED_SECONDS)
        .thenAccept(
            response -> {
              bound = true;
              if (!stopped) {
                // TS 24.229 5.1.1.4.1.
                long seconds = Math.min(Math.max(1, granted(response)), WANTED_SECONDS);
                long millis = seconds > 1200 ? (seconds - 600) * 1000 : seconds * 500;
                refresh = line.clock().after(Duration.ofMillis(millis), this::refresh);
              }
            });
  }

  private void refresh() {
    Futures.then(
        bind(),
        (done, failure) -> {
          if (failure != null && !stopped) {
            lapsed.accept(Futures.cause(failure));
          }
        });
  }

  private CompletableFuture<SipMessage> register(long seconds) {
    SipMessage request = dialog.request("REGISTER");
    String name =
        DigestCredentials.naming(options.user(), options.domain(), request.uri()).header();
    request =
        request
            .with("Contact", line.contact())
            .with("Expires", Long.toString(seconds))
            .with("Supported", "path")
            .with("Authorization", name);
    return line.send("registration", dialog, Line.with(request, client().toPart()));
  }

  private McpttInfo client() {
    return McpttInfo.EMPTY.with(McpttParam.CLIENT_ID, options.clientId());
  }

  /** The response lists the bindings of the user's other clients too (RFC 3261 10.2.4). */
  private long granted(SipMessage response) {
    return response.list("Contact").stream()
        .map(HeaderValue::parse)
        .filter(contact -> contact.value().equalsIgnoreCase(line.agent().contactUri()))
        .flatMap(contact -> contact.parameter("expires").stream())
        .filter(seconds -> seconds.matches("\\d{1,10}"))
        .map(Long::valueOf)
        .findFirst()
        .orElse(response.number("Expires").orElse(WANTED_SECONDS));
  }
}
