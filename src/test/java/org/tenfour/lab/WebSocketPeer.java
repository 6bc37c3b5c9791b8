package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tenfour.audio.Signals;

/**
 * A gateway on the WebSocket link that shares no code with the product. Single quotes stand for
 * double ones.
 */
public final class WebSocketPeer implements AutoCloseable {
  public static final String TOKEN = "lab-gateway-token-0123";

  /** The fields of a link to this gateway, each ending in a comma. */
  public static final String FIELDS = "'type':'websocket','token':'" + TOKEN + "',";

  private static final int PRIVATE = 1 << 24;
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The events that no test has taken yet, oldest first. */
  public final List<JsonNode> events = new CopyOnWriteArrayList<>();

  private final List<ByteBuffer> speech = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Integer> closed = new CompletableFuture<>();
  private final WebSocket socket;
  private int ids;

  /** From the begin event to the end event, with the units that the frames named. */
  public record Transmission(JsonNode begin, Set<Integer> units, short[] samples) {}

  /** Connects, and says nothing. */
  public WebSocketPeer(HttpClient http, String url, String token) {
    socket =
        http.newWebSocketBuilder()
            .header("Authorization", "Bearer " + token)
            .connectTimeout(Lab.PATIENCE)
            .buildAsync(URI.create(url), new Reader())
            .join();
  }

  public static WebSocketPeer silent(Lab lab, String link, String token) {
    return new WebSocketPeer(
        HTTP, "ws://127.0.0.1:" + lab.port("http.port") + "/radio/" + link, token);
  }

  /** Returns when the link is up. */
  public static WebSocketPeer connect(Lab lab, String link) {
    return silent(lab, link, TOKEN).greet();
  }

  public WebSocketPeer greet() {
    ok("hello", "'version':1");
    return this;
  }

  /** The fields that name a radio on a talkgroup. */
  public static String radio(int unit, int talkgroup) {
    return "'unit':" + unit + ",'talkgroup':" + talkgroup;
  }

  public void sendText(String text) {
    socket.sendText(text.replace('\'', '"'), true).join();
  }

  public void sendBinary(byte[] octets) {
    socket.sendBinary(ByteBuffer.wrap(octets), true).join();
  }

  /** Gives the ID for {@link #result}. */
  public int send(String event, String... fields) {
    sendText(
        "{'event':'"
            + event
            + "','id':"
            + ++ids
            + Stream.of(fields).map(one -> "," + one).collect(Collectors.joining())
            + "}");
    return ids;
  }

  public JsonNode result(int id) {
    return await("result", event -> event.path("id").asInt() == id);
  }

  /** Gives "200", or the status and the warning with a space between. */
  public String ask(String event, String... fields) {
    JsonNode result = result(send(event, fields));
    return (result.path("status").asText() + " " + result.path("warning").asText()).strip();
  }

  public void ok(String event, String... fields) {
    assertThat(ask(event, fields)).as(event).isEqualTo("200");
  }

  /** Takes the oldest event of this name, and leaves the others. */
  public JsonNode await(String name) {
    return await(name, any -> true);
  }

  public JsonNode await(String name, Predicate<JsonNode> wanted) {
    Predicate<JsonNode> fits =
        event -> event.path("event").asText().equals(name) && wanted.test(event);
    Lab.eventually().untilAsserted(() -> assertThat(events).as(name).anyMatch(fits));
    JsonNode found = events.stream().filter(fits).findFirst().orElseThrow();
    events.remove(found);
    return found;
  }

  /** All at once, and without an end. */
  public void speak(int unit, int talkgroup, short[] samples) {
    for (int at = 0; at < samples.length; at += 160) {
      ByteBuffer frame = ByteBuffer.allocate(328).putInt(talkgroup).putInt(unit);
      frame.order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().put(samples, at, 160);
      sendBinary(frame.array());
    }
  }

  /** Does not wait for the grant. The fields go into the key event. */
  public void transmit(int unit, int talkgroup, short[] samples, String... fields) {
    send(
        "key",
        Stream.concat(Stream.of(radio(unit, talkgroup)), Stream.of(fields)).toArray(String[]::new));
    speak(unit, talkgroup, samples);
    send("unkey", radio(unit, talkgroup));
  }

  /** Waits for the end of a transmission, and takes all of the talkgroup's speech so far. */
  public Transmission receive(int talkgroup) {
    JsonNode begin = await("begin", event -> event.path("talkgroup").asInt() == talkgroup);
    await("end", event -> event.path("talkgroup").asInt() == talkgroup);
    return take(begin, talkgroup);
  }

  /** As {@link #receive}, in a radio's private call. */
  public Transmission receivePrivately(int unit) {
    JsonNode begin = await("private-begin", event -> event.path("unit").asInt() == unit);
    await("private-end", event -> event.path("unit").asInt() == unit);
    return take(begin, PRIVATE | unit);
  }

  public void speakPrivately(int unit, short[] samples) {
    speak(unit, PRIVATE | unit, samples);
  }

  /** Whether all speech that has come has been taken. */
  public boolean heardNothingElse() {
    return speech.isEmpty();
  }

  private Transmission take(JsonNode begin, int address) {
    List<ByteBuffer> own = speech.stream().filter(frame -> frame.getInt(0) == address).toList();
    speech.removeAll(own);
    List<short[]> frames = new ArrayList<>();
    for (ByteBuffer frame : own) {
      assertThat(frame.limit()).isEqualTo(328);
      short[] samples = new short[160];
      frame.slice(8, 320).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
      frames.add(samples);
    }
    return new Transmission(
        begin,
        own.stream().map(frame -> frame.getInt(4)).collect(Collectors.toSet()),
        Signals.join(frames));
  }

  /** Waits until the server has closed, and gives its code. */
  public int closeCode() {
    return closed.orTimeout(Lab.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  @Override
  public void close() {
    socket.abort();
  }

  private final class Reader implements WebSocket.Listener {
    private final StringBuilder text = new StringBuilder();
    private final ByteArrayOutputStream octets = new ByteArrayOutputStream();

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        try {
          events.add(JSON.readTree(text.toString()));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        text.setLength(0);
      }
      from.request(1);
      return null;
    }

    @Override
    public CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
      while (part.hasRemaining()) {
        octets.write(part.get());
      }
      if (last) {
        speech.add(ByteBuffer.wrap(octets.toByteArray()));
        octets.reset();
      }
      from.request(1);
      return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
      closed.complete(code);
      return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
      closed.completeExceptionally(error);
    }
  }
}
