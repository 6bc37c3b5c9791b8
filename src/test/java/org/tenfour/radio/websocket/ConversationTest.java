package org.tenfour.radio.websocket;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import javax.websocket.CloseReason;
import javax.websocket.RemoteEndpoint;
import javax.websocket.Session;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.WebSocketGateway;
import org.tenfour.lab.Lab;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.LinkType;
import org.tenfour.refusal.Warning;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.radio.SpeechFrame;

/** A connection's limits, on a clock that the test moves and a socket that it can stall. */
class ConversationTest {
  private static final String KEY = "{\"event\":\"key\",\"id\":1}";
  private static final SpeechFrame FRAME =
      new SpeechFrame(new Talkgroup(9), Optional.empty(), new short[160]);

  private final ManualScheduler clock = new ManualScheduler();
  private final List<String> told = new ArrayList<>();
  private final List<String> written = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> request = new CompletableFuture<>();
  private final CompletableFuture<Void> speechIsRead = new CompletableFuture<>();
  private final CompletableFuture<CloseReason> closed = new CompletableFuture<>();
  private Conversation talk;

  /** Answers each call by its method's name and its first argument. */
  private static <T> T fake(Class<T> type, BiFunction<String, Object, Object> answer) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                answer.apply(method.getName(), arguments == null ? null : arguments[0])));
  }

  @BeforeEach
  void connect() {
    RemoteEndpoint.Basic remote =
        fake(
            RemoteEndpoint.Basic.class,
            (method, first) -> {
              written.add(method + " " + first);
              return method.equals("sendBinary") ? speechIsRead.join() : null;
            });
    Outbox outbox =
        new Outbox(
            fake(
                Session.class,
                (method, first) ->
                    first instanceof CloseReason reason ? closed.complete(reason) : remote));
    LinkListener iwf =
        fake(
            LinkListener.class,
            (method, first) -> {
              told.add(method.matches("down|count") ? method + " " + first : method);
              return request;
            });
    RadioLink config = link();
    talk = new Conversation(new LinkType.Context(config, null, clock, iwf), outbox);
    outbox.start("test");
    talk.start();
  }

  private static RadioLink link() {
    return new RadioLink(
        "hilltop",
        new WebSocketGateway(Optional.empty(), false),
        null,
        false,
        List.of(),
        Map.of(),
        Map.of(),
        Optional.empty(),
        Optional.empty(),
        null);
  }

  @AfterEach
  void disconnect() {
    talk.close(CloseReason.CloseCodes.GOING_AWAY, "");
    speechIsRead.complete(null);
    closed.orTimeout(Lab.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    assertThat(clock.pending()).isZero();
  }

  private void greet() {
    talk.onText("{\"event\":\"hello\",\"version\":1}");
    assertThat(told).containsExactly("up");
    told.clear();
  }

  private void awaitWritten(String text) {
    Lab.eventually().until(() -> written.stream().anyMatch(line -> line.contains(text)));
  }

  @Test
  void aGatewayStaysWhileItAnswersPingsAndIsDroppedWhenItStops() {
    greet();
    for (int i = 0; i < 10; i++) {
      clock.advance(Duration.ofSeconds(5));
      talk.onPong();
    }
    awaitWritten("sendPing");
    clock.advance(Duration.ofSeconds(19));
    assertThat(told).isEmpty();
    clock.advance(Duration.ofSeconds(1));
    assertThat(told).containsExactly("down the gateway answers no ping");
  }

  @Test
  void pongsDoNotStandForAHello() {
    for (int i = 0; i < 4; i++) {
      talk.onPong();
      clock.advance(Duration.ofSeconds(5));
    }
    assertThat(told).containsExactly("down the gateway sent no hello");
  }

  @Test
  void aGatewayThatDoesNotReadBlocksNobodyAndIsDropped() {
    greet();
    IntStream.range(0, 1500).forEach(i -> talk.send(FRAME));
    clock.advance(Duration.ZERO);
    assertThat(told).isEmpty();
    IntStream.range(0, 200).forEach(i -> talk.send(FRAME));
    clock.advance(Duration.ZERO);
    talk.onText(KEY);
    assertThat(told).containsExactly("down the gateway reads too slowly");
  }

  @Test
  void eventsBeyondTheRateAreRefusedUntilItRecovers() {
    greet();
    IntStream.range(0, 1000).forEach(i -> talk.onText(KEY));
    assertThat(told).hasSize(1000).endsWith("keyed", "count OVERRUN");
    awaitWritten("\"id\":1,\"status\":429");
    clock.advance(Duration.ofMillis(5));
    talk.onText(KEY);
    assertThat(told).endsWith("keyed");
  }

  @Test
  void speechBeyondTheRateIsCountedAndDropped() {
    greet();
    IntStream.range(0, 3001).forEach(i -> talk.onBinary(FRAME.write()));
    assertThat(told).hasSize(3001).endsWith("speech", "count OVERRUN");
  }

  @Test
  void onlySoManyRequestsWaitAndEachIsAnsweredByItsId() {
    greet();
    IntStream.rangeClosed(1, 257)
        .forEach(i -> talk.onText("{\"event\":\"alert\",\"id\":\"a" + i + "\"}"));
    awaitWritten("\"id\":\"a257\",\"status\":429");
    request.completeExceptionally(Warning.NOT_AFFILIATED.refusal().exception());
    awaitWritten("\"id\":\"a256\",\"status\":403,\"warning\":\"120 user is not affiliated");
    talk.onText("{\"event\":\"alert\",\"id\":\"b\"}");
    awaitWritten("\"id\":\"b\",\"status\":403");
  }
}
