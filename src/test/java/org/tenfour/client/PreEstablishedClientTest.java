package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.floor.Urgency;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Voice;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** The client library on pre-established sessions, against the server. */
@ArquillianTest
class PreEstablishedClientTest extends InContainer {
  private final ManualScheduler clock = new ManualScheduler();
  private final Events atAlice = new Events();
  private final Events atBob = new Events();
  private final Ue hers =
      user("alice", "'permissions':{'allow-request-remote-initiated-ambient-listening':true},");
  private final Ue his = user("bob", "'permissions':{'allow-cancel-group-emergency':true},");
  private final GroupId id = new GroupId(Lab.id(group));
  private final List<McpttClient> clients = new ArrayList<>();

  @RegisterExtension
  final AfterEachCallback closing = context -> clients.forEach(McpttClient::close);

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  private ClientOptions options(Ue user) {
    return ClientOptions.forUser(user.name)
        .password(Ue.PASSWORD)
        .server("127.0.0.1", lab.port("sip.port"))
        .preEstablished(true)
        .build();
  }

  private McpttClient member(McpttClient client) {
    putGroup(group, "", member(hers), member(his));
    clients.add(client);
    done(client.register());
    done(client.affiliate(id));
    return client;
  }

  private McpttClient member(Ue user, Events events) {
    return member(new McpttClient(options(user), events));
  }

  /** The ports of a call and two sessions. The legs of calls by INVITE would be dialogs too. */
  private void assertBothAreOnTheirSessions(long idleDialogs) {
    Lab.eventually().until(() -> lab.gauge("tenfour_sip_sessions") == idleDialogs);
    assertThat(lab.gauge("tenfour_media_legs")).isEqualTo(2);
  }

  private static <T extends ClientEvent> T nth(Events events, Class<T> type, int count) {
    Lab.eventually().until(() -> events.of(type).size() >= count);
    return events.of(type).get(count - 1);
  }

  private static short[] speech() {
    return Arrays.copyOf(Voice.wide(), 3200);
  }

  @Test
  void makesAndTakesGroupCallsOneAfterAnother() {
    McpttClient alice = member(hers, atAlice);
    member(his, atBob);
    for (int round = 1; round <= 2; round++) {
      Call call = round == 1 ? alice.callAndPress(id) : alice.call(id);
      done(call.say(speech()));
      ClientEvent.IncomingCall incoming = nth(atBob, ClientEvent.IncomingCall.class, round);
      assertThat(incoming.call().session()).isEqualTo(call.session());
      assertThat(nth(atBob, ClientEvent.SpeechEnded.class, round).concealed()).isZero();
      // Each has its session, and its subscription to its affiliations.
      assertBothAreOnTheirSessions(4);
      done(call.hangUp());
      assertThat(done(incoming.call().ended())).isEqualTo("ended by the server");
    }
    assertThat(atBob.heard().length).isGreaterThanOrEqualTo(2 * speech().length);
    assertThat(atAlice.of(ClientEvent.Failed.class)).isEmpty();
  }

  @Test
  void learnsOfAnEmergencyAndChangesIt() {
    McpttClient alice = member(hers, atAlice);
    member(his, atBob);
    Call call = alice.call(id, CallOptions.PREARRANGED.pressing().emergency(false));
    done(call.established());
    Call taken = atBob.first(ClientEvent.IncomingCall.class).call();
    Lab.eventually()
        .until(() -> taken.urgency() == Urgency.EMERGENCY && call.urgency() == Urgency.EMERGENCY);
    done(taken.cancel(Cancellation.EMERGENCY));
    Lab.eventually().until(() -> call.urgency() == Urgency.NORMAL);
    done(taken.upgradeToImminentPeril());
    Lab.eventually().until(() -> call.urgency() == Urgency.IMMINENT_PERIL);
    assertBothAreOnTheirSessions(4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aUserInAnEmergencyJoinsAChatByReferAndByInviteIfThatIsRefused(boolean allowed) {
    lab.put("users/" + hers.name, "{'permissions':{'allow-emergency-group-call':" + allowed + "}}");
    McpttClient alice = member(hers, atAlice);
    done(alice.alert(id));
    String chat = unique("chat");
    putGroup(chat, "'type':'chat',", member(hers));
    Call call = alice.call(new GroupId(Lab.id(chat)), CallOptions.CHAT);
    done(call.established());
    Lab.eventually().until(() -> call.urgency() == (allowed ? Urgency.EMERGENCY : Urgency.NORMAL));
    Lab.eventually().until(() -> lab.gauge("tenfour_sip_sessions") == (allowed ? 2 : 3));
    done(call.hangUp());
    lab.delete("groups/" + chat);
  }

  @Test
  void isToldWhyACallIsRefusedAndMakesASecondCallByInvite() {
    McpttClient alice = member(hers, atAlice);
    assertThatThrownBy(() -> done(alice.call(id, CallOptions.CHAT).established()))
        .hasMessageContaining("refused: 404 (117 ");
    assertThatThrownBy(() -> done(alice.call(new GroupId("sip:g@elsewhere.example")).established()))
        .hasMessageContaining("(142 ");
    member(his, atBob);
    done(alice.call(id).established());
    done(alice.call(PrivateCallOptions.to(new McpttId(his.id))).established());
    Lab.eventually().until(() -> lab.gauge("tenfour_sip_sessions") == 6);
  }

  @Test
  void aHoldEndsWithItsFullDuplexCall() {
    McpttClient alice = member(hers, atAlice);
    McpttClient bob = member(his, atBob);
    PrivateCall call = alice.call(PrivateCallOptions.to(new McpttId(his.id)).fullDuplex());
    done(call.send(speech()));
    PrivateCall taken = (PrivateCall) atBob.first(ClientEvent.IncomingCall.class).call();
    assertThat(taken.peer()).contains(new McpttId(hers.id));
    assertThat(taken.hasFloorControl()).isFalse();
    atBob.first(ClientEvent.Speech.class);
    assertBothAreOnTheirSessions(4);
    done(call.hold());
    done(call.hangUp());
    done(taken.ended());
    Call next = bob.callAndPress(id);
    Lab.eventually()
        .until(
            () -> {
              done(next.say(speech()));
              return !atAlice.of(ClientEvent.Speech.class).isEmpty();
            });
    assertBothAreOnTheirSessions(4);
  }

  @Test
  void withdrawsACallThatRings() {
    McpttClient alice = member(hers, atAlice);
    his.ready(group).ask(his.settingsRequest("manual"), 200);
    Call call = alice.call(id);
    Sip invite = his.link.expect("INVITE");
    his.link.send(his.response(invite, 180));
    done(call.hangUp());
    assertThat(done(call.ended())).isEqualTo("cancelled");
    his.ok("CANCEL");
    his.link.send(his.response(invite, 487));
    his.link.expect("ACK");
  }

  @Test
  void setsUpAnotherSessionWhenTheServerHasEndedOne() {
    member(new McpttClient(options(hers), atAlice, clock::on));
    awaitAcks();
    lab.expire(Duration.ofSeconds(1768));
    Lab.eventually().until(() -> lab.gauge("tenfour_preestablished_sessions") == 0);
    Lab.eventually()
        .until(
            () -> {
              clock.advance(Duration.ofSeconds(1));
              return lab.gauge("tenfour_preestablished_sessions") == 1;
            });
  }

  @Test
  void listensAmbientlyByReferAndIsListenedToByInvite() {
    McpttClient alice = member(hers, atAlice);
    McpttClient bob = member(his, atBob);
    assertThatThrownBy(() -> done(bob.listenTo(new McpttId(hers.id)).established()))
        .hasMessageContaining("refused: 403");
    bob.useMicrophone(frame -> Arrays.fill(frame, 0, 160, (short) 5000));
    PrivateCall call = alice.listenTo(new McpttId(his.id));
    done(call.established());
    atAlice.first(ClientEvent.Speech.class);
    Lab.eventually().until(() -> lab.gauge("tenfour_sip_sessions") == 5);
    done(call.hangUp());
    Lab.eventually().until(() -> lab.gauge("tenfour_sip_sessions") == 4);
    assertThat(atBob.of(ClientEvent.IncomingCall.class)).isEmpty();
  }

  @Test
  void anAnnouncedTransferReplacesACallOnASessionAndKeepsTheSession() {
    Events atDesk = new Events();
    McpttClient desk =
        new McpttClient(
            options(
                user(
                    "desk",
                    "'permissions':{'allow-call-transfer':true,'allow-call-transfer-to-any-user':true},")),
            atDesk);
    clients.add(desk);
    done(desk.register());
    member(hers, atAlice);
    member(his, atBob);
    PrivateCall toBob = desk.call(PrivateCallOptions.to(new McpttId(his.id)));
    done(toBob.established());
    PrivateCall toAlice = desk.call(PrivateCallOptions.to(new McpttId(hers.id)));
    done(toAlice.established());
    done(desk.services().transfer(toAlice, toBob));
    atBob.first(ClientEvent.CallReplaced.class);
    done(toBob.ended());
    done(toAlice.ended());
    assertThat(atBob.of(ClientEvent.IncomingCall.class))
        .hasSize(2)
        .last()
        .extracting(ClientEvent.IncomingCall::call)
        .matches(call -> !call.ended().isDone());
    assertThat(lab.gauge("tenfour_preestablished_sessions")).isEqualTo(3);
  }
}
