package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Services.CALL_BACK;
import static org.tenfour.sip.Services.CANCEL;
import static org.tenfour.sip.Services.REMOTE;
import static org.tenfour.sip.Services.called;
import static org.tenfour.sip.Services.may;
import static org.tenfour.sip.Services.message;
import static org.tenfour.sip.Services.pass;
import static org.tenfour.sip.Services.request;
import static org.tenfour.sip.Services.response;
import static org.tenfour.sip.Services.take;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.Rest;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** Call-back and remotely initiated private calls (TS 24.379 11.1.5 and 11.1.7). */
@ArquillianTest
class CallServicesTest extends InContainer {
  private static final String ASK =
      request(CALL_BACK, "urgency-ind", "high", "time-of-request", "2026-03-04T05:06:07");
  private static final String MAY_ASK = may("request-remote-init-private-call");

  private final Ue alice = user("alice", MAY_ASK).register();
  private final Ue bob = user("bob").register();

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("partner.probe-interval=24h");
  }

  @Test
  void aCallBackIsRequestedConfirmedAndCancelled() throws Exception {
    Sip asked =
        pass(
            alice,
            bob,
            Bodies.uri("mcptt-calling-user-id", bob.id),
            Bodies.flag("alert-ind", true),
            ASK);
    assertThat(asked.element("request-type")).isEqualTo("private-call-call-back-request");
    assertThat(asked.element("urgency-ind")).isEqualTo("high");
    assertThat(asked.element("time-of-request")).isEqualTo("2026-03-04T05:06:07");
    assertThat(asked.body()).doesNotContain("alert-ind");
    assertThat(asked.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    Sip confirmed = pass(bob, alice, response(CALL_BACK));
    assertThat(confirmed.element("response-type")).isEqualTo("private-call-call-back-response");

    Sip cancel = pass(alice, bob, request(CANCEL));
    assertThat(cancel.element("request-type")).isEqualTo("private-call-call-back-cancel-request");
    Xmllint.assertValid(1, asked, confirmed, cancel, pass(bob, alice, response(CANCEL)));
  }

  @Test
  void refusesWhatIsNotAllowedOrNotClear() {
    Ue barred =
        user(
                "barred",
                "'permissions':{'allow-request-private-call-call-back':false,'allow-cancel-private-call-call-back':false},")
            .register();
    assertThat(barred.ask(message(barred, bob.id, ASK), 403).warning())
        .isEqualTo("151 user not authorised to make a private call call-back request");
    assertThat(barred.ask(message(barred, bob.id, request(CANCEL)), 403).warning())
        .isEqualTo("152 user not authorised to make a private call call-back cancel request");
    assertThat(
            barred.ask(message(barred, bob.id, called(alice.id), request(REMOTE)), 403).warning())
        .isEqualTo("158 user not authorised to request a remotely initiated private call");

    for (Sip unclear :
        List.of(
            message(alice, bob.id + "\"/><entry uri=\"" + barred.id, ASK),
            message(alice, bob.id).body(Bodies.INFO, Bodies.info(ASK)),
            message(alice, bob.id, request(REMOTE)))) {
      assertThat(alice.ask(unclear, 403).warning()).startsWith("145 ");
    }
    alice.ask(message(alice, bob.id, ASK).remove("Accept-Contact"), 403);
    assertThat(alice.ask(message(alice, bob.id, ASK.replace("high", "huge")), 400).warning())
        .contains("urgency-ind");
    alice.ask(
        message(alice, bob.id, called(alice.id), request(REMOTE, "ric-commencement-mode", "now")),
        400);
    alice.ask(message(alice, user("away").id, ASK), 404);
    bob.expectSilence();
  }

  @Test
  void passesBackOnlyTheFirstResponseOfTheOneWhoWasAskedInTime() {
    Ue carol = user("carol").register();
    pass(alice, bob, ASK);
    assertThat(carol.ask(message(carol, alice.id, response(CALL_BACK)), 403).warning())
        .startsWith("100 ");
    bob.ask(message(bob, carol.id, response(CALL_BACK)), 403);
    bob.ask(message(bob, alice.id, response(CANCEL)), 403);
    pass(bob, alice, response(CALL_BACK));
    bob.ask(message(bob, alice.id, response(CALL_BACK)), 403);

    pass(alice, bob, ASK);
    lab.clock().skip(Duration.ofMinutes(5));
    bob.ask(message(bob, alice.id, response(CALL_BACK)), 403);
    alice.expectSilence();
  }

  @Test
  void theClientsRefusalIsPassedBackAndLeavesNothingOpen() {
    Sip sent = alice.link.send(message(alice, bob.id, ASK));
    bob.link.send(bob.response(bob.link.expect("MESSAGE "), 415));
    assertThat(alice.outcomeOf(sent).status()).isEqualTo(415);
    bob.ask(message(bob, alice.id, response(CALL_BACK)), 403);
  }

  @Test
  void allClientsLearnOfACallBackAndOnlyOneIsToCall() throws Exception {
    Ue second = handset(bob.name, "UDP").register();
    pass(alice, bob, ASK);
    second.ok("MESSAGE");

    String target = Lab.id("carol");
    Sip asked =
        pass(
            alice,
            second,
            called(target),
            request(
                REMOTE,
                "notify-remote-user",
                "false",
                "ric-commencement-mode",
                "auto-mode",
                "ric-app-level-priority",
                "mcpttp.3"));
    bob.expectSilence();
    assertThat(
            Stream.of(
                    "mcptt-called-party-id",
                    "notify-remote-user",
                    "ric-commencement-mode",
                    "ric-app-level-priority")
                .map(asked::element))
        .containsExactly(target, "false", "auto-mode", "mcpttp.3");
    second.ask(
        message(second, alice.id, response(REMOTE, "remotely-initiated-call-outcome", "maybe")),
        400);
    Sip outcome =
        pass(
            second,
            alice,
            called(target),
            response(REMOTE, "remotely-initiated-call-outcome", "fail"));
    assertThat(outcome.element("remotely-initiated-call-outcome")).isEqualTo("fail");
    Xmllint.assertValid(1, asked, outcome);
  }

  @Test
  void theAdministratorAsksInTheNameOfAUserWhoMay() {
    Rest.Reply forbidden = post(alice, "{'requester':'" + bob.name + "'}");
    assertThat(forbidden.status()).isEqualTo(409);
    assertThat(forbidden.json().get("detail").asText()).startsWith("158 ");
    assertThat(post(bob, "{}").json().get("path").asText()).isEqualTo("$.requester");

    var reply =
        CompletableFuture.supplyAsync(
            () -> post(bob, "{'requester':'" + alice.name + "','notify':false}"));
    Sip asked = bob.ok("MESSAGE");
    assertThat(reply.join().status()).isEqualTo(202);
    assertThat(asked.element("mcptt-called-party-id")).isEqualTo(alice.id);
    assertThat(asked.element("notify-remote-user")).isEqualTo("false");
  }

  @Test
  void aRadioHasNoneOfTheServices() {
    Fleet fleet = new Fleet(unique("fleet"));
    radioLink(fleet.name, fleet.fields(Lab.id(group), ""));
    for (String request : List.of(ASK, request(CANCEL), request(REMOTE))) {
      assertThat(alice.ask(message(alice, fleet.engine, called(bob.id), request), 501).warning())
          .contains("IWF");
    }
  }

  @Test
  void aRequestGoesToAPartnersUserAndItsResponseComesBack() {
    PartnerSystem county = partner("TCP");
    String zoe = county.id("zoe");
    county.ask(message(county, zoe, alice.id, response(CALL_BACK)), 403);

    Sip sent = alice.link.send(message(alice, zoe, ASK));
    take(county, 404);
    assertThat(alice.outcomeOf(sent).status()).isEqualTo(404);
    county.ask(message(county, zoe, alice.id, response(CALL_BACK)), 403);

    sent = alice.link.send(message(alice, zoe, ASK));
    Sip asked = take(county, 200);
    assertThat(alice.outcomeOf(sent).status()).isEqualTo(200);
    assertThat(asked.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_CONTROLLING);
    assertThat(
            Stream.of("mcptt-request-uri", "mcptt-calling-user-id", "urgency-ind")
                .map(asked::element))
        .containsExactly(zoe, alice.id, "high");
    assertThat(
            pass(county, message(county, zoe, alice.id, response(CALL_BACK)), alice)
                .element("mcptt-calling-user-id"))
        .isEqualTo(zoe);
  }

  @Test
  void aPartnerAsksEitherFunctionAndOnlyForItsOwnUsers() {
    PartnerSystem county = partner("TCP");
    String zoe = county.id("zoe");
    county.ask(message(county, alice.id, bob.id, called(zoe), request(REMOTE)), 403);
    county.ask(message(county, zoe, partner("TCP").id("yan"), ASK), 404);

    Sip toControlling =
        county
            .forMcptt("MESSAGE", PartnerSystem.SERVER_CONTROLLING)
            .body(
                Bodies.INFO,
                Bodies.info(Bodies.uri("mcptt-calling-user-id", zoe), ASK),
                Bodies.LISTS,
                Bodies.list(bob.id));
    for (Sip request : List.of(message(county, zoe, bob.id, ASK), toControlling)) {
      assertThat(pass(county, request, bob).element("mcptt-request-uri")).isEqualTo(bob.id);
      Sip sent = bob.link.send(message(bob, zoe, response(CALL_BACK)));
      assertThat(take(county, 200).element("mcptt-request-uri")).isEqualTo(zoe);
      assertThat(bob.outcomeOf(sent).status()).isEqualTo(200);
    }
    bob.ask(message(bob, zoe, response(CALL_BACK)), 403);
  }

  @Test
  void aPartnerHasAUserCallOnlyIfItIsAllowedTo() {
    PartnerSystem county = partner("TCP");
    String zoe = county.id("zoe");
    Sip toControlling =
        county
            .forMcptt("MESSAGE", PartnerSystem.SERVER_CONTROLLING)
            .body(
                Bodies.INFO,
                Bodies.info(Bodies.uri("mcptt-calling-user-id", zoe), called(zoe), request(REMOTE)),
                Bodies.LISTS,
                Bodies.list(bob.id));
    for (Sip request :
        List.of(message(county, zoe, bob.id, called(zoe), request(REMOTE)), toControlling)) {
      assertThat(county.ask(request, 403).warning()).startsWith("158 ");
    }
    bob.expectSilence();
    county.enrol("'remoteInitiation':true,").awaitState("up");
    Sip asked = pass(county, message(county, zoe, bob.id, called(zoe), request(REMOTE)), bob);
    assertThat(asked.element("mcptt-called-party-id")).isEqualTo(zoe);
  }

  private Rest.Reply post(Ue user, String json) {
    return new Rest(URI.create("http://127.0.0.1:" + lab.port("http.port")), Lab.ADMIN_PASSWORD)
        .send("POST", "/api/v1/users/" + user.name + "/remote-calls", json.replace('\'', '"'));
  }
}
