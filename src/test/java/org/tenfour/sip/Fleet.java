package org.tenfour.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.tenfour.audio.Signals;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Voice;
import org.tenfour.lab.WebSocketPeer;

/** Two radios on talkgroup 9 of a WebSocket link, and what their gateway is told. */
final class Fleet implements AutoCloseable {
  static final String ENGINE = WebSocketPeer.radio(1, 9);
  static final String LADDER = WebSocketPeer.radio(2, 9);
  static final String PER_RADIO = "'affiliation':'radio',";
  static final int USER_ID = 6;
  static final int TRACK_INFO = 11;
  static final int LOCATION = 19;
  static final String SECURITY = "application/vnd.3gpp.interworking-data";

  /** A P25 message whose payload is "key", on the wire and in an event. */
  static final String KEY_OCTETS = "\1\1x\0\4\2key";

  static final String KEY_FIELDS = "'network':1,'payload':'a2V5'";

  final String name;
  final String id;
  final String engine;
  final String ladder;
  WebSocketPeer gateway;

  Fleet(String name) {
    this.name = name;
    id = Lab.id(name);
    engine = Lab.id(name + "-engine");
    ladder = Lab.id(name + "-ladder");
  }

  String member() {
    return "{'id':'" + id + "'}";
  }

  String fields(String group, String more) {
    return WebSocketPeer.FIELDS
        + more
        + "'talkgroups':[{'talkgroup':9,'group':'%s'}],'units':[{'unit':1,'user':'%s'},{'unit':2,'user':'%s'}]"
            .formatted(group, engine, ladder);
  }

  void connect(Lab lab) {
    gateway = WebSocketPeer.connect(lab, name);
  }

  void ok(String event, String... fields) {
    gateway.ok(event, fields);
  }

  int send(String event, String... fields) {
    return gateway.send(event, fields);
  }

  /** The status of a request, and its warning. */
  String result(int request) {
    JsonNode result = gateway.result(request);
    return (result.path("status").asText() + " " + result.path("warning").asText()).strip();
  }

  /** A short burst. */
  void talk(int unit, String... fields) {
    gateway.transmit(unit, 9, Arrays.copyOf(Voice.narrow(), 800), fields);
  }

  /** The next change of the group's priority must be to this. */
  JsonNode priority(String urgency) {
    JsonNode event = gateway.await("priority");
    assertThat(event.path("urgency").asText()).isEqualTo(urgency);
    return event;
  }

  /** The next change of an alert must be this. */
  JsonNode alert(String user, boolean active) {
    JsonNode event = gateway.await("alert");
    assertThat(event.path("user").asText() + " " + event.path("active"))
        .isEqualTo(user + " " + active);
    return event;
  }

  /** As the floor control server, grants the engine's request and hears it. */
  void grantsTheEngine(Ue ports) {
    Floor request = ports.await(Floor.REQUEST);
    assertThat(request.text(USER_ID)).isEqualTo(engine);
    Floor granted = Floor.of(Floor.GRANTED).with(Floor.DURATION, 30);
    Optional.ofNullable(request.fields().get(TRACK_INFO))
        .ifPresent(track -> granted.with(TRACK_INFO, track));
    ports.send(granted);
    assertThat(Signals.rms(Voice.hear(ports, 5))).isGreaterThan(500);
    ports.await(Floor.RELEASE);
    ports.send(Floor.of(Floor.IDLE).with(Floor.SEQUENCE, 1));
  }

  /** As the floor control server, has a user talk. */
  void hearsTalk(String user, Ue ports) {
    ports.send(
        Floor.of(Floor.TAKEN)
            .with(Floor.GRANTED_PARTY, user.getBytes(UTF_8))
            .with(Floor.SEQUENCE, 2));
    Voice.say(ports, Voice.wide());
    ports.send(Floor.of(Floor.IDLE).with(Floor.SEQUENCE, 3));
    hears(user);
  }

  void hears(String user) {
    WebSocketPeer.Transmission heard = gateway.receive(9);
    assertThat(heard.begin().path("user").asText()).isEqualTo(user);
    Voice.assertSame(Voice.narrow(), heard.samples());
  }

  void inCall(boolean active) {
    assertThat(gateway.await("call").path("active").asBoolean()).isEqualTo(active);
  }

  void roster(String... users) {
    gateway.await(
        "roster",
        event ->
            event.path("count").asInt() == users.length
                && Set.copyOf(event.path("users").findValuesAsText("user")).equals(Set.of(users)));
  }

  @Override
  public void close() {
    if (gateway != null) {
      gateway.close();
    }
  }
}
