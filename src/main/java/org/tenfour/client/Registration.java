package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.client.sip.Dialog;
import org.tenfour.time.Timer;
import org.tenfour.wire.auth.DigestCredentials;
import org.tenfour.wire.mime.Part;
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

  private static final int RETRIES = 5;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(100);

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
        .thenCompose(done -> publish(0, info.toPart(), new PocSettings(List.of(entity)).toPart()));
  }

  /** An IMS core answers the REGISTER before it tells the server, which until then says 404. */
  private CompletableFuture<Void> publish(int attempt, Part... parts) {
    return settings
        .publish(parts)
        .exceptionallyCompose(
            failure -> {
              if (stopped
                  || attempt == RETRIES
                  || !(Futures.cause(failure) instanceof RequestRefusedException refused)
                  || refused.status() != 404
                  || !refused.warning().orElse("").startsWith("141")) {
                return CompletableFuture.failedFuture(failure);
              }
              CompletableFuture<Void> pause = new CompletableFuture<>();
              line.clock()
                  .after(FIRST_PAUSE.multipliedBy(1L << attempt), () -> pause.complete(null));
              return pause.thenCompose(over -> publish(attempt + 1, parts));
            });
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
            .with("Contact", line.contact() + instance())
            .with("Expires", Long.toString(seconds))
            .with("Supported", "path")
            .with("Authorization", name);
    return line.send("registration", dialog, Line.with(request, client().toPart()));
  }

  /** Lets an IMS core tell the user's clients apart (RFC 5626 4.1). */
  private String instance() {
    String id = options.clientId().text();
    return id.matches("urn:[\\w:.%+-]+") ? ";+sip.instance=\"<" + id + ">\"" : "";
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
