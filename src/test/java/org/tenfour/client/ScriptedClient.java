package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.client.Events.done;
import static org.tenfour.client.ScriptedServer.response;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.AffiliationPidf.Affiliation;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** One client, alice, on a clock that the test moves and against a scripted server. */
abstract class ScriptedClient {
  static final String KEY = "00112233445566778899aabbccddeeff";
  static final McpttId BOB = new McpttId("sip:bob@mcptt.example");
  static final GroupId FIRE = new GroupId("sip:fire-1@mcptt.example");
  static final GroupId MEDIC = new GroupId("sip:medic@mcptt.example");
  static final FloorParameters FLOOR = new FloorParameters(true, OptionalInt.of(5), false, false);

  final ManualScheduler clock = new ManualScheduler();
  final ScriptedServer server = new ScriptedServer();
  final Events events = new Events();
  final ClientOptions options =
      ClientOptions.forUser("alice")
          .password("pässword")
          .aka(KEY, KEY)
          .server("127.0.0.1", server.sip.getLocalPort())
          .build();
  final McpttClient client = new McpttClient(options, events, clock::on);
  SipMessage subscription;

  @AfterEach
  void closingLeavesNoTimerEvenWhenTheServerIsGone() {
    server.close();
    done(client.closeAsync());
    assertThat(clock.pending()).isZero();
  }

  void register(GroupId... stored) throws IOException {
    CompletableFuture<Void> registered = client.register();
    server.accept("REGISTER");
    finishRegistering(stored);
    done(registered);
  }

  void finishRegistering(GroupId... stored) throws IOException {
    assertThat(server.accept("PUBLISH").toString()).contains("poc-settings", "automatic");
    subscription = server.accept("SUBSCRIBE");
    assertThat(subscription.number("Expires")).hasValue(4294967295L);
    report(null, AffiliationPidf.Status.AFFILIATED, stored);
  }

  void report(String pId, AffiliationPidf.Status status, GroupId... groups) throws IOException {
    var states = List.of(groups).stream().map(g -> new Affiliation(g, status, null)).toList();
    var tuple = new AffiliationPidf.Tuple(options.clientId(), states);
    var pidf = new AffiliationPidf(options.id(), List.of(tuple), pId);
    server.send(Line.with(server.within(subscription, "NOTIFY"), pidf.toPart()));
    server.expect(200);
  }

  static SessionDescription sdp(SipMessage message) {
    return SessionDescription.in(Line.body(message)).orElseThrow();
  }

  SipMessage ok(SipMessage invite) {
    return Line.with(response(invite, 200), sdp(invite).answer(server.media(), FLOOR).toPart());
  }

  void seconds(int seconds) throws IOException {
    server.expectQuiet();
    clock.advance(Duration.ofSeconds(seconds));
  }

  static McpttInfo info(SipMessage message) {
    return McpttInfo.in(Line.body(message)).orElseThrow();
  }

  /** What bob does in the group. */
  static McpttInfo fromBob() {
    return McpttInfo.EMPTY
        .with(McpttParam.CALLING_GROUP_ID, FIRE)
        .with(McpttParam.CALLING_USER_ID, BOB);
  }

  void message(Part... parts) throws IOException {
    server.send(
        Line.with(server.request("MESSAGE", "message", "<sip:alice@mcptt.example>"), parts));
    server.expect(200);
  }

  void notify(SipMessage subscribe, Part document) throws IOException {
    server.send(Line.with(server.within(subscribe, "NOTIFY"), document));
    server.expect(200);
  }

  /** Accepts the client's next INVITE, and returns it. */
  SipMessage connect() throws IOException {
    SipMessage invite = server.expect("INVITE");
    server.send(ok(invite));
    server.expect("ACK");
    server.expectQuiet();
    return invite;
  }

  SipMessage refuse(int status, String warning) throws IOException {
    SipMessage invite = server.expect("INVITE");
    server.send(response(invite, status).with("Warning", "399 s \"" + warning + "\""));
    server.expect("ACK");
    return invite;
  }
}
