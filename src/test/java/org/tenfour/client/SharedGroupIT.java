package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.client.Events.done;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.floor.Urgency;
import org.tenfour.lab.Lab;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Two packaged servers share an ordinary group, which the first controls. */
class SharedGroupIT {
  private static final GroupId FIRE = new GroupId("sip:fire@city.example");
  private static final McpttId ALICE = new McpttId("sip:alice@city.example");
  private static final McpttId ZOE = new McpttId("sip:zoe@county.example");

  private final Events atAlice = new Events();
  private final Events atZoe = new Events();

  private static void put(ServerProcess server, String entry, String json) {
    var reply = server.rest().put("/api/v1/" + entry, json.replace('\'', '"'));
    assertThat(reply.status()).as(reply.body()).isIn(200, 201);
  }

  private static void know(ServerProcess server, String domain, ServerProcess other) {
    put(
        server,
        "partners/" + domain,
        "{'remoteInitiation':true,'address':'sip:127.0.0.1:"
            + other.port("sip.port")
            + ";transport=tcp'}");
  }

  private static McpttClient client(
      ServerProcess server, String user, String domain, Events events) {
    put(
        server,
        "users/" + user,
        "{'password':'secret','permissions':{'allow-request-remote-init-group-call':true}}");
    return new McpttClient(
        ClientOptions.forUser(user)
            .domain(domain)
            .password("secret")
            .server("127.0.0.1", server.port("sip.port"))
            .build(),
        events);
  }

  private static void isHeard(Call talker, Events listener) {
    short[] sound = Signals.glide(8000);
    done(talker.say(sound));
    listener.first(ClientEvent.SpeechEnded.class);
    assertThat(Signals.afterCodec(sound, listener.heard(), 0, sound.length)).isGreaterThan(0.9);
  }

  @Test
  void callsVoiceEmergenciesAndAlertsCrossBothWays() {
    try (ServerProcess city = ServerProcess.started("domain=city.example");
        ServerProcess county = ServerProcess.started("domain=county.example");
        McpttClient alice = client(city, "alice", "city.example", atAlice);
        McpttClient zoe = client(county, "zoe", "county.example", atZoe)) {
      know(city, "county.example", county);
      know(county, "city.example", city);
      put(city, "groups/fire", "{'members':[{'id':'%s'},{'id':'%s'}]}".formatted(ALICE, ZOE));
      for (McpttClient client : List.of(alice, zoe)) {
        done(client.register());
        done(client.affiliate(FIRE));
      }

      Call ofZoe = zoe.callAndPress(FIRE);
      isHeard(ofZoe, atAlice);
      Call ofAlice = atAlice.first(ClientEvent.IncomingCall.class).call();
      atAlice.first(ClientEvent.FloorIdle.class);
      isHeard(ofAlice, atZoe);
      done(ofZoe.upgradeToEmergency(true));
      assertThat(atAlice.first(ClientEvent.AlertRaised.class).user()).isEqualTo(ZOE);
      Lab.eventually().until(() -> ofAlice.urgency() == Urgency.EMERGENCY);
      done(ofZoe.cancel(Cancellation.EMERGENCY));
      Lab.eventually().until(() -> ofAlice.urgency() == Urgency.NORMAL);
      done(zoe.cancel(FIRE, Cancellation.ALERT));
      atAlice.first(ClientEvent.AlertCancelled.class);
      done(ofAlice.hangUp());
      done(ofZoe.ended());

      done(zoe.callRemotely(ALICE, FIRE, false));
      ClientEvent.IncomingCall asked = atZoe.first(ClientEvent.IncomingCall.class);
      assertThat(asked.caller()).contains(ALICE);
      done(asked.call().established());
      done(alice.alert(FIRE));
      assertThat(atZoe.of(ClientEvent.Failed.class)).isEmpty();
      Lab.eventually()
          .until(
              () ->
                  atZoe.of(ClientEvent.AlertRaised.class).stream()
                      .anyMatch(alert -> alert.user().equals(ALICE)));
      done(asked.call().hangUp());

      for (ServerProcess server : List.of(city, county)) {
        Lab.eventually()
            .untilAsserted(
                () ->
                    assertThat(server.rest().get("/metrics").body())
                        .containsPattern("(?m)^tenfour_media_ports\\S* 0"));
        assertThat(server.errors()).doesNotContain("ERROR", "Exception");
      }
    }
  }
}
