package org.tenfour.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.SimulatedCore.EDGE;
import static org.tenfour.sip.SimulatedCore.ownRegister;
import static org.tenfour.sip.SimulatedCore.values;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Port;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Usim;

/**
 * Behind a trusted core on 127.0.0.1, and behind an edge proxy on 127.0.0.2 that is not trusted.
 */
@ArquillianTest
class ImsCoreTest extends InContainer {
  private static final String PATH = "<sip:token@edge.example;lr;ob>";

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application(
        "trusted.proxies=127.0.0.1", "registration.max-expires=300s");
  }

  private SimulatedCore core(String transport) {
    return new SimulatedCore(stranger(unique("ims") + ".example", transport, null));
  }

  private long bindings() {
    return lab.gauge("tenfour_registration_bindings");
  }

  private void behind(SimulatedCore core, Ue... members) {
    putGroup(group, "", Stream.of(members).map(ue -> member(ue)).distinct().toArray(String[]::new));
    for (Ue ue : members) {
      core.register(ue);
      core.logOn(ue, group);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void aCallGoesThroughTheCoreAndItsMediaDoesNot(String transport) {
    SimulatedCore core = core(transport);
    Ue alice = user("alice");
    Ue bob = user("bob");
    behind(core, alice, bob);

    Sip sent = core.socket().send(core.relayed(alice.inviteRequest(group), "<" + alice.id + ">"));
    core.socket().expect("SIP/2.0 100");
    Sip invite = core.socket().expect("INVITE " + bob.id + " ");
    assertThat(values(invite, "Route")).containsExactly(core.route());
    assertThat(invite.header("P-Asserted-Identity")).isEqualTo("<" + Ue.PSI + ">");
    assertThat(String.join(",", invite.headers("Accept-Contact")))
        .contains("+sip.instance=\"<" + bob.clientId + ">\"");
    try (Port elsewhere = new Port("127.0.0.3")) {
      Sip ok =
          bob.acceptance(invite)
              .replace("127.0.0.1", "127.0.0.3")
              .replace("audio " + bob.voice.number(), "audio " + elsewhere.number());
      core.accept(bob, invite, ok);
      Sip ack = core.socket().expect("ACK " + bob.contactUri());
      assertThat(values(ack, "Route")).containsExactly(core.route(), EDGE);
      Call call = core.answered(alice, sent);
      assertThat(values(call.fromServer, "Record-Route")).containsExactly(core.route(), EDGE);
      awaitAcks();
      assertThat(alice.speak()).isEqualTo(elsewhere.receive());
    }

    lab.delete("groups/" + group);
    for (int i = 0; i < 2; i++) {
      assertThat(values(core.socket().ok("BYE"), "Route")).containsExactly(core.route(), EDGE);
    }
  }

  @Test
  void nobodyActsInAnotherUsersDialog() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    Ue bob = user("bob");
    behind(core, alice, bob);
    Sip sent = core.socket().send(core.relayed(alice.inviteRequest(group), "<" + alice.id + ">"));
    core.socket().expect("SIP/2.0 100");
    Sip invite = core.socket().expect("INVITE ");
    core.accept(bob, invite, bob.acceptance(invite));
    Call call = core.answered(alice, sent);
    core.socket().expect("ACK ");
    bob.expect(Floor.TAKEN);

    assertThat(core.ask(bob, call.request("BYE"), 403).warning()).contains("another user's");
    try (Port outsider = new Port("127.0.0.2")) {
      assertThat(
              ask(outsider, call.request("BYE").add("P-Asserted-Identity", "<" + alice.id + ">"))
                  .status())
          .isEqualTo(401);
    }
    alice.isHeardBy(bob);
    core.ask(alice, call.request("OPTIONS"), 200);
    core.socket().ask(core.relayed(call.request("BYE")), 200);
    core.socket().ok("BYE");
  }

  @Test
  void aCancelHasTheRouteOfItsInvite() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    Ue bob = user("bob");
    behind(core, alice, bob);
    core.ask(bob, bob.settingsRequest("manual"), 200);
    Sip sent = core.socket().send(core.relayed(alice.inviteRequest(group), "<" + alice.id + ">"));
    core.socket().expect("SIP/2.0 100");
    Sip invite = core.socket().expect("INVITE ");
    core.socket().send(bob.response(invite, 100));
    core.socket().ask(Ue.sameTransaction("CANCEL", sent), 200);
    assertThat(core.socket().outcomeOf(sent).status()).isEqualTo(487);
    assertThat(values(core.socket().ok("CANCEL"), "Route")).containsExactly(core.route());
    core.socket().send(bob.response(invite, 487));
    assertThat(values(core.socket().expect("ACK "), "Route")).containsExactly(core.route());
  }

  @Test
  void anOfferWithNoAddressOfItsOwnIsRefused() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    behind(core, alice, user("bob"));
    core.ask(alice, alice.inviteRequest(group).replace("IP4 127.0.0.1", "IP4 0.0.0.0"), 488);
  }

  @Test
  void aSubscriptionKeepsItsRouteAndALostConnectionIsDialled() {
    SimulatedCore core = core("TCP");
    Ue alice = user("alice");
    Ue bob = user("bob");
    behind(core, alice, bob);
    Sip ok = core.ask(alice, alice.subscribeRequest("presence"), 200);
    assertThat(values(ok, "Record-Route")).containsExactly(core.route(), EDGE);
    Sip first = core.socket().ok("NOTIFY");
    assertThat(first.startLine()).contains(alice.contactUri());
    assertThat(values(first, "Route")).containsExactly(core.route(), EDGE);
    assertThat(core.socket().connections()).as("the core's own is used").isOne();
    Call subscription = Call.outgoing(alice, ok);
    core.ask(
        bob, subscription.request("SUBSCRIBE").add("Event", "presence").add("Expires", 0), 403);

    core.socket().dropConnections();
    Lab.eventually().until(() -> lab.metric("tenfour_sip_connections") == 0);
    lab.delete("groups/" + group);
    assertThat(values(core.socket().ok("NOTIFY"), "Route")).containsExactly(core.route(), EDGE);
    core.ask(
        alice, subscription.request("SUBSCRIBE").add("Event", "presence").add("Expires", 0), 200);
    core.socket().ok("NOTIFY");
  }

  @Test
  void aBareRegistrationLastsAsLongAsTheCoreSays() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    Sip ok = core.socket().ask(core.report(alice.id, 1000), 200);
    assertThat(ok.header("Expires")).isEqualTo("1000");
    assertThat(ok.header("Contact")).isEqualTo("<" + core.uri() + ">;expires=1000");
    lab.clock().skip(Duration.ofSeconds(900));
    core.ask(alice, alice.settingsRequest("automatic"), 200);
    core.socket().ask(core.report(alice.id, 2000), 200);
    assertThat(bindings()).isOne();
    lab.clock().skip(Duration.ofSeconds(1900));
    core.ask(alice, alice.settingsRequest("automatic"), 200);
    lab.clock().skip(Duration.ofSeconds(101));
    Lab.eventually().until(() -> bindings() == 0);
    assertThat(core.ask(alice, alice.settingsRequest("automatic"), 404).warning())
        .startsWith("141");

    core.socket().ask(core.report(alice.id, 1000), 200);
    core.socket().ask(core.report(alice.id, 0), 200);
    assertThat(bindings()).isZero();
  }

  @Test
  void aBareRegistrationIsInvitedOnceForAllClientsAndNeverByItsOwnCall() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    Ue bob = user("bob");
    putGroup(group, "", member(alice), member(bob));
    for (Ue ue : List.of(alice, bob, handset(bob.name, "UDP"))) {
      core.socket().ask(core.report(ue.id, 600), 200);
      core.logOn(ue, group);
    }
    Sip sent = core.socket().send(core.relayed(alice.inviteRequest(group), "<" + alice.id + ">"));
    core.socket().expect("SIP/2.0 100");
    Sip invite = core.socket().expect("INVITE " + bob.id + " ");
    core.accept(bob, invite, bob.acceptance(invite));
    Call call = core.answered(alice, sent);
    core.socket().expect("ACK ");
    bob.expect(Floor.TAKEN);
    alice.isHeardBy(bob);
    core.ask(alice, call.request("BYE"), 200);
    core.socket().ok("BYE");
  }

  @Test
  void eachClientOfAUserComesAndGoesByItself() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    Ue phone = user("bob");
    Ue radio = handset(phone.name, "UDP");
    behind(core, alice, phone, radio);
    core.register(phone);
    core.socket().ask(core.report(phone.id, 600), 200);
    assertThat(bindings()).as("refreshes, with and without the request").isEqualTo(3);

    core.socket().ask(core.report(phone.id, 0, ownRegister(phone).set("Expires", 0)), 200);
    assertThat(bindings()).isEqualTo(2);
    Sip sent = core.socket().send(core.relayed(alice.inviteRequest(group), "<" + alice.id + ">"));
    core.socket().expect("SIP/2.0 100");
    Sip invite = core.socket().expect("INVITE ");
    assertThat(invite.toString()).contains(radio.clientId).doesNotContain(phone.clientId);
    core.socket().send(radio.response(invite, 486));
    assertThat(core.socket().outcomeOf(sent).status()).isGreaterThan(400);
    core.socket().expect("ACK ");

    core.register(phone);
    core.socket().ask(core.report(phone.id, 0), 200);
    assertThat(bindings()).isOne();
  }

  @Test
  void clientsThatRegisteredWithoutTheirIdAreToldApartByContact() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    Ue phone = user("bob");
    Ue radio = handset(phone.name, "UDP");
    behind(core, alice);
    putGroup(group, "", member(alice), member(phone));
    for (Ue ue : List.of(phone, radio)) {
      core.socket()
          .ask(
              core.report(ue.id, 600, ue.registerRequest())
                  .set("Contact", "<" + core.uri() + ";ue=" + ue.link.localPort() + ">"),
              200);
    }
    core.logOn(phone, group);
    core.logOn(radio);
    Sip sent = core.socket().send(core.relayed(alice.inviteRequest(group), "<" + alice.id + ">"));
    core.socket().expect("SIP/2.0 100");
    Sip invite = core.socket().expect("INVITE ");
    assertThat(invite.header("Route")).contains(";ue=" + phone.link.localPort());
    core.socket().send(phone.response(invite, 486));
    assertThat(core.socket().outcomeOf(sent).status()).isGreaterThan(400);
    core.socket().expect("ACK ");
  }

  @Test
  void aCoreIsReachedWhereItsContactSaysOnlyIfThatIsTrusted() {
    SimulatedCore udp = core("UDP");
    SimulatedCore tcp = core("TCP");
    Ue alice = user("alice");
    Ue bob = user("bob");
    putGroup(group, "", member(alice), member(bob));
    alice.ready(group);
    try (Port untrusted = new Port("127.0.0.2")) {
      for (SimulatedCore reached : List.of(tcp, udp)) {
        String contact = reached.equals(tcp) ? tcp.uri() : "sip:127.0.0.2:" + untrusted.number();
        udp.socket().ask(udp.report(bob.id, 600).set("Contact", "<" + contact + ">"), 200);
        udp.logOn(bob, group);
        Sip sent = alice.link.send(alice.inviteRequest(group));
        Sip invite = reached.socket().expect("INVITE ");
        assertThat(values(invite, "Route")).containsExactly("<" + contact + ";lr>");
        reached.socket().send(bob.response(invite, 486));
        reached.socket().expect("ACK ");
        assertThat(alice.outcomeOf(sent).status()).isGreaterThan(400);
      }
    }
  }

  @Test
  void theEmbeddedResponseGivesTheExpiryAndTheImplicitIdentities() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice", "'publicId':'tel:+15550100',");
    Sip own = ownRegister(alice).add("Contact", "<sip:data@127.0.0.1>;+g.3gpp.mcdata");
    Sip ok =
        alice
            .response(own, 200)
            .set("Contact", alice.contact() + ";expires=500")
            .add("P-Associated-URI", "<sip:001@ims.example>, <tel:+1-555-0100>");
    core.socket().ask(core.report("sip:001@ims.example", 600, own, ok), 200);
    assertThat(bindings()).isOne();

    Sip publish =
        alice.settingsRequest("automatic").set("From", "<sip:anonymous@anonymous.invalid>;tag=1");
    core.socket()
        .ask(core.relayed(publish, "\"A, <b>\" <sip:001@ims.example>, tel:+15550100"), 200);
    core.socket()
        .ask(core.relayed(alice.again(publish), "<sip:001@ims.example>", "<tel:+15550100>"), 200);
    core.ask(alice, alice.settingsRequest("automatic"), 404);
    lab.clock().skip(Duration.ofSeconds(501));
    Lab.eventually().until(() -> bindings() == 0);
  }

  @Test
  void aBadReportChangesNothing() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    assertThat(core.socket().ask(core.report("sip:nobody@ims.example", 600), 404).warning())
        .startsWith("141");
    assertThat(
            core.socket()
                .ask(core.report(alice.id, 600).body("message/sip", "hello"), 400)
                .warning())
        .contains("message/sip");
    core.socket().ask(core.report(alice.id, 600, alice.request("OPTIONS")), 400);
    core.socket().ask(core.report(alice.id, 600, ownRegister(alice).set("Contact", "*")), 400);
    assertThat(bindings()).isZero();

    Sip own = ownRegister(alice);
    core.socket().ask(core.report(alice.id, 600, alice.again(own)), 200);
    core.socket().ask(core.report(alice.id, 0, own), 500);
    assertThat(bindings()).isOne();
  }

  @Test
  void onlyTheCoresOwnWordCounts() {
    SimulatedCore core = core("UDP");
    Ue alice = user("alice");
    Ue bob = user("bob");
    behind(core, alice, bob);
    core.socket().ask(core.relayed(alice.settingsRequest("manual")), 401);
    core.socket()
        .ask(
            core.relayed(alice.settingsRequest("manual"), "<" + alice.id + ">, <" + bob.id + ">"),
            403);
    core.ask(bob, alice.settingsRequest("manual"), 404);
    core.socket().ask(core.relayed(core.report(alice.id, 0)), 401);
    try (Port outsider = new Port("127.0.0.2")) {
      assertThat(ask(outsider, core.report(alice.id, 0)).status()).isEqualTo(401);
      assertThat(
              ask(
                      outsider,
                      alice
                          .settingsRequest("manual")
                          .add("P-Asserted-Identity", "<" + alice.id + ">"))
                  .status())
          .isEqualTo(401);
    }
    assertThat(bindings()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void aCoreAndAPartnerOnOneHostAreNotTakenForEachOther(String transport) {
    PartnerSystem county = partner(transport);
    SimulatedCore core = core(transport);
    Ue alice = user("alice");
    core.register(alice);
    for (String service :
        List.of(PartnerSystem.SERVER_CONTROLLING, PartnerSystem.SERVER_TERMINATING)) {
      core.socket().ask(core.relayed(county.request("OPTIONS", service)), 403);
      core.socket().ask(county.request("OPTIONS", service).set("Via", core.socket().via()), 403);
      county.ask(county.request("OPTIONS", service), 200);
    }
    county.ask(
        alice
            .settingsRequest("manual")
            .set("Via", county.via())
            .add("P-Asserted-Identity", "<" + alice.id + ">"),
        401);
    county.ask(core.report(alice.id, 0).set("Via", county.via()), 401);
  }

  @Test
  void aPathIsEchoedAndUsed() {
    Ue alice = user("alice");
    Ue bob = user("bob");
    putGroup(group, "", member(alice), member(bob));
    alice.ready(group);
    try (Port edge = new Port("127.0.0.2")) {
      Sip ok = prove(edge, bob, withPath(bob), Ue.PASSWORD);
      assertThat(values(ok, "Path")).containsExactly(PATH, EDGE);
      assertThat(prove(edge, bob, bob.settingsRequest("automatic"), Ue.PASSWORD).status())
          .isEqualTo(200);
      assertThat(prove(edge, bob, bob.affiliationRequest("1", group), Ue.PASSWORD).status())
          .isEqualTo(200);

      Sip sent = alice.link.send(alice.inviteRequest(group));
      Sip invite = receive(edge, "INVITE " + bob.contactUri());
      assertThat(values(invite, "Route")).containsExactly(PATH, EDGE);
      Sip accepted = bob.acceptance(invite);
      edge.send(accepted.bytes(), lab.port("sip.port"));
      alice.answered(sent);
      bob.expect(Floor.TAKEN);
      alice.isHeardBy(bob);

      Sip bye =
          bob.request("BYE")
              .uri(Sip.find(invite.header("Contact"), "<(.*?)>"))
              .set("From", accepted.header("To"))
              .set("To", invite.header("From"))
              .set("Call-ID", invite.header("Call-ID"));
      assertThat(prove(edge, bob, bye, Ue.PASSWORD).status()).isEqualTo(200);
      alice.ok("BYE");
    }
  }

  @Test
  void aBadPathIsRefused() {
    Ue bob = user("bob");
    try (Port edge = new Port("127.0.0.2")) {
      Sip unsupported = prove(edge, bob, withPath(bob).remove("Supported"), Ue.PASSWORD);
      assertThat(unsupported.status()).isEqualTo(420);
      assertThat(unsupported.header("Unsupported")).isEqualTo("path");
      assertThat(prove(edge, bob, withPath(bob).set("Path", "<tel:1>"), Ue.PASSWORD).status())
          .isEqualTo(400);
      assertThat(
              prove(
                      edge,
                      bob,
                      withPath(bob).set("Path", "<sip:" + "a".repeat(4096) + "@edge.example>"),
                      Ue.PASSWORD)
                  .status())
          .isEqualTo(400);
      assertThat(ask(edge, withPath(bob).set("Path", "<<")).status()).isEqualTo(400);
    }
    assertThat(bindings()).isZero();
  }

  @Test
  void oneGuesserDoesNotLockOutAProxysOtherUsers() {
    Ue guesser = user("mallory");
    Ue bob = user("bob");
    try (Port edge = new Port("127.0.0.2")) {
      for (int i = 0; i < 10; i++) {
        assertThat(prove(edge, guesser, withPath(guesser), "wrong").status()).isEqualTo(403);
      }
      assertThat(ask(edge, throughEdge(withPath(guesser))).header("Retry-After")).isNotNull();
      assertThat(prove(edge, bob, withPath(bob), Ue.PASSWORD).status()).isEqualTo(200);
    }
  }

  private static Sip withPath(Ue ue) {
    return ue.registerRequest().add("Supported", "path").add("Path", PATH + ", " + EDGE);
  }

  private static Sip throughEdge(Sip request) {
    String via = request.header("Via");
    return request.copy().set("Via", via.replace("127.0.0.1", "127.0.0.2") + "e").add("Via", via);
  }

  /** The flow proves nothing, so each request is challenged. */
  private Sip prove(Port edge, Ue ue, Sip request, String password) {
    Sip challenge = ask(edge, throughEdge(request));
    assertThat(challenge.status()).isEqualTo(401);
    String answer = Usim.answer(challenge.header("WWW-Authenticate"), request, ue.name, password);
    return ask(edge, throughEdge(ue.again(request).set("Authorization", answer)));
  }

  private Sip ask(Port from, Sip request) {
    from.send(request.bytes(), lab.port("sip.port"));
    return receive(from, "SIP/2.0 ");
  }

  private static Sip receive(Port at, String start) {
    String text = new String(at.receive(), UTF_8);
    return text.startsWith(start) ? Sip.parse(text) : receive(at, start);
  }
}
