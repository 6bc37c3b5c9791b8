package org.tenfour.cli.radio;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.ClientException;
import org.tenfour.radio.link.Origin;
import org.tenfour.wire.id.Destination;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.SpeechFrame;

/** A gateway on the WebSocket link, with one radio behind it. */
final class WebSocketUplink implements Uplink, WebSocket.Listener {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int VERSION = 1;
  private static final String PRIVATE = "private-";
  private static final int OK = 200;
  private static final int UNAUTHORIZED = 401;

  private final Origin self;
  private final Receiver receiver;
  private final StringBuilder text = new StringBuilder();
  private final ByteArrayOutputStream octets = new ByteArrayOutputStream();
  private @Nullable WebSocket socket;
  private int id;

  /** The greeting gives the number that 0 stands for. */
  private volatile int talkgroup;

  private volatile JsonNode result = JSON.missingNode();
  private volatile JsonNode floor = JSON.missingNode();
  private volatile boolean closed;

  /** Until the radio hangs up, so that words for one who has left do not go to the talkgroup. */
  private volatile boolean privately;

  /** What is being heard, since a radio has one speaker. */
  private @Nullable Destination heard;

  /** A transmission stays where it began. */
  private Destination keyedTo;

  WebSocketUplink(Origin self, Receiver receiver) {
    this.self = self;
    this.receiver = receiver;
    talkgroup = self.talkgroup().number();
    keyedTo = self.talkgroup();
  }

  Uplink connect(URI url, String token, Optional<SSLContext> tls) throws InterruptedException {
    HttpClient.Builder http = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY);
    tls.ifPresent(http::sslContext);
    try {
      socket =
          http.build()
              .newWebSocketBuilder()
              .connectTimeout(Radio.PATIENCE)
              .header("Authorization", "Bearer " + token)
              .buildAsync(url, this)
              .get();
    } catch (ExecutionException e) {
      throw new ClientException("cannot connect to " + url + ": " + describe(e.getCause()), e);
    }
    request(event("hello").put("version", VERSION).put("privateCalls", true));
    receiver.show("connected to " + url + " on talkgroup " + talkgroup);
    return this;
  }

  static ObjectNode event(String name) {
    return JSON.createObjectNode().put("event", name);
  }

  @Override
  public void key() throws InterruptedException {
    floor = JSON.missingNode();
    keyedTo = privately ? self.unit().orElseThrow() : self.talkgroup();
    ask(event(keyedTo instanceof UnitId ? "private-key" : "key"));
    receiver.awaitAnswer(() -> !floor.isMissingNode(), "the floor");
  }

  @Override
  public void speech(short[] frame) {
    if (floor.has("cause")) {
      throw new ClientException("denied: " + floor.path("cause").asText());
    }
    send(open -> open.sendBinary(new SpeechFrame(keyedTo, self.unit(), frame).write(), true));
  }

  @Override
  public void unkey() throws InterruptedException {
    ask(event(keyedTo instanceof UnitId ? "private-unkey" : "unkey"));
  }

  @Override
  public void ask(ObjectNode event) throws InterruptedException {
    self.unit().ifPresent(unit -> event.put("unit", unit.number()));
    String name = event.path("event").asText();
    if (privately && (name.equals("emergency") || name.equals("cancel"))) {
      name = PRIVATE + name;
      event.put("event", name).remove(List.of("priority", "of"));
    }
    if (!name.startsWith(PRIVATE)) {
      request(event.put("talkgroup", self.talkgroup().number()));
      return;
    }
    Uplink.requireUnit(self);
    request(event);
    if (name.equals("private-hang-up")) {
      privately = false;
    }
  }

  @Override
  public void close() {
    receiver.report(() -> closed = true);
    if (socket != null) {
      socket
          .sendClose(WebSocket.NORMAL_CLOSURE, "")
          .orTimeout(1, TimeUnit.SECONDS)
          .exceptionally(gone -> null)
          .join();
      socket.abort();
    }
  }

  @Override
  public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    text.append(part);
    if (last) {
      try {
        JsonNode event = JSON.readTree(text.toString());
        report(() -> hear(event));
      } catch (JsonProcessingException e) {
        receiver.lose("the server sent what is not JSON");
      }
      text.setLength(0);
    }
    from.request(1);
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
    byte[] some = new byte[part.remaining()];
    part.get(some);
    octets.writeBytes(some);
    if (last) {
      SpeechFrame frame = SpeechFrame.read(ByteBuffer.wrap(octets.toByteArray()));
      octets.reset();
      if (frame.to().equals(heard)) {
        report(() -> receiver.speech(frame.samples()));
      }
    }
    from.request(1);
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onClose(WebSocket from, int code, String reason) {
    receiver.lose("the server closed the link: " + (reason.isEmpty() ? "code " + code : reason));
    return null;
  }

  @Override
  public void onError(WebSocket from, Throwable error) {
    receiver.lose("the link was lost: " + describe(error));
  }

  private void report(Runnable change) {
    receiver.report(
        () -> {
          if (!closed) {
            change.run();
          }
        });
  }

  private void hear(JsonNode event) {
    String name = event.path("event").asText();
    if (name.equals("result")) {
      result = event.has("id") ? event : result;
    } else if (name.equals("hello")) {
      tune(event.path("talkgroups").findValuesAsText("talkgroup"));
    } else if (name.startsWith(PRIVATE)) {
      self.unit()
          .filter(unit -> unit.number() == event.path("unit").asInt())
          .ifPresent(unit -> hearPrivately(unit, event));
    } else if (event.path("talkgroup").asInt() == talkgroup) {
      switch (name) {
        case "begin" -> {
          if (!(heard instanceof UnitId)) {
            begin(new Talkgroup(talkgroup), RadioLines.talker(event), event);
          }
        }
        case "end" -> end(new Talkgroup(talkgroup));
        case "granted", "denied" -> floor = event;
        default -> {}
      }
      RadioLines.of(event).ifPresent(receiver::show);
    }
  }

  private void hearPrivately(UnitId unit, JsonNode event) {
    switch (event.path("event").asText()) {
      case "private-call" -> {
        if (event.path("state").asText().equals("active")) {
          privately = true;
        }
      }
      case "private-begin" ->
          begin(unit, RadioLines.talker(event.path("peer")) + ", privately", event);
      case "private-end" -> end(unit);
      case "private-granted", "private-denied" -> floor = event;
      default -> {}
    }
    RadioLines.of(event).ifPresent(receiver::show);
  }

  private void begin(Destination on, String talker, JsonNode event) {
    heard = on;
    receiver.begin(talker + RadioLines.urgency(event).map(", "::concat).orElse(""));
  }

  private void end(Destination on) {
    if (on.equals(heard)) {
      heard = null;
      receiver.end();
    }
  }

  private void tune(List<String> listed) {
    if (listed.contains(Integer.toString(talkgroup))) {
      return;
    }
    if (listed.contains("0")) {
      talkgroup = 0;
    } else if (talkgroup == 0 && !listed.isEmpty()) {
      talkgroup = Integer.parseInt(listed.get(0));
    } else {
      receiver.lose("the link has no talkgroup " + talkgroup + "; it has " + listed);
    }
  }

  private void request(ObjectNode event) throws InterruptedException {
    int own = ++id;
    String name = event.path("event").asText();
    send(open -> open.sendText(event.put("id", own).toString(), true));
    receiver.awaitAnswer(() -> result.path("id").asInt() == own, "an answer to " + name);
    if (result.path("status").asInt() != OK) {
      throw new ClientException(
          name + " was refused: " + result.path("status") + " " + result.path("warning").asText());
    }
  }

  /** The wait that follows each message fails with the first cause that is known. */
  private void send(Function<WebSocket, CompletableFuture<WebSocket>> message) {
    try {
      message
          .apply(Objects.requireNonNull(socket))
          .orTimeout(Radio.PATIENCE.toSeconds(), TimeUnit.SECONDS)
          .join();
    } catch (CompletionException e) {
      receiver.lose("the link was lost: " + describe(e.getCause()));
    }
  }

  private static String describe(@Nullable Throwable failure) {
    if (failure instanceof WebSocketHandshakeException refused) {
      int status = refused.getResponse().statusCode();
      return status == UNAUTHORIZED ? "wrong link or token" : "HTTP status " + status;
    }
    return failure instanceof ConnectException
        ? "nothing listens there"
        : Optional.ofNullable(failure).map(Throwable::getMessage).orElse(String.valueOf(failure));
  }
}
