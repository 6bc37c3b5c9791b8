package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.Rest;
import org.tenfour.admin.ApiInContainer;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** TS 24.379 10.1.5. */
@ArquillianTest
class RemoteGroupCallTest extends ApiInContainer {
  private static final String MAY_ASK = "'allow-request-remote-init-group-call':true";
  private static final String MAY_AFFILIATE = "'allow-request-to-affiliate-other-users':true";

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void passesTheRequestToOneClientAndTheOutcomeBackOnce() throws Exception {
    Ue desk = desk(MAY_ASK);
    Ue bob = user("bob");
    team("", desk, bob);
    Ue radio = handset(bob.name, "UDP").ready(group);
    Ue unaffiliated = handset(bob.name, "UDP").ready();

    String forged = Bodies.uri("mcptt-calling-user-id", bob.id) + Bodies.flag("alert-ind", false);
    desk.ask(request(desk, bob).replace("<anyExt>", forged + "<anyExt>"), 200);
    Sip asked = radio.ok("MESSAGE");
    assertThat(asked.element("request-type")).isEqualTo("remotely-initiated-group-call-request");
    assertThat(asked.element("mcptt-request-uri")).isEqualTo(bob.id);
    assertThat(asked.element("mcptt-calling-user-id")).isEqualTo(desk.id);
    assertThat(asked.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(asked.element("notify-remote-user")).isEqualTo("false");
    assertThat(asked.body()).doesNotContain("affiliation-required", "alert-ind");
    bob.expectSilence();
    unaffiliated.expectSilence();

    radio.ask(response(radio, desk, "maybe"), 400);
    radio.ask(response(radio, desk, "success"), 200);
    Sip outcome = desk.ok("MESSAGE");
    assertThat(outcome.element("response-type"))
        .isEqualTo("remotely-initiated-group-call-response");
    assertThat(outcome.element("remotely-initiated-call-outcome")).isEqualTo("success");
    assertThat(outcome.element("mcptt-request-uri")).isEqualTo(desk.id);
    assertThat(outcome.element("mcptt-calling-user-id")).isEqualTo(bob.id);
    assertThat(outcome.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    radio.ask(response(radio, desk, "success"), 403);
    Xmllint.assertValid(1, asked, outcome);
  }

  @Test
  void theAdministratorAsksInTheNameOfAUserWhoMay() {
    Ue desk = desk(MAY_ASK);
    Ue bob = user("bob");
    team("", desk, bob);
    String path = "groups/" + group + "/remote-calls";
    String asking = "{'requester':'%s','user':'%s','notify':false}";

    Rest.Reply forbidden = post(path, asking.formatted(bob.name, desk.name));
    assertThat(forbidden.status()).isEqualTo(409);
    assertThat(forbidden.json().get("detail").asText()).startsWith("157 ");
    assertThat(post(path, asking.formatted(desk.name, "nobody")).status()).isEqualTo(404);
    assertThat(post(path, "{'user':'x'}").json().get("path").asText()).isEqualTo("$.requester");
    assertThat(post(path, "{'usr':'x'}").body()).contains("did you mean user");
    desk.expectSilence();

    assertThat(post(path, asking.formatted(desk.name, bob.name)).status()).isEqualTo(202);
    Sip asked = bob.ok("MESSAGE");
    assertThat(asked.element("mcptt-calling-user-id")).isEqualTo(desk.id);
    assertThat(asked.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(asked.element("notify-remote-user")).isEqualTo("false");
    bob.ask(response(bob, desk, "fail"), 200);
    assertThat(desk.ok("MESSAGE").element("remotely-initiated-call-outcome")).isEqualTo("fail");
  }

  @Test
  void passesBackNothingThatWasNotAskedForOrComesLate() {
    Ue desk = desk(MAY_ASK);
    Ue bob = user("bob");
    Ue carol = user("carol");
    team("", desk, bob, carol);
    desk.ask(request(desk, bob), 200);
    bob.ok("MESSAGE");

    assertThat(carol.ask(response(carol, desk, "fail"), 403).warning()).startsWith("100 ");
    bob.ask(response(bob, carol, "fail"), 403);
    bob.ask(response(bob, desk, "fail").replace(group, "other"), 403);
    lab.clock().skip(Duration.ofMinutes(5));
    bob.ask(response(bob, desk, "fail"), 403);
    desk.expectSilence();
  }

  @Test
  void hasAMemberAffiliateOnlyForOneWhoMayAffiliateOthers() throws Exception {
    Ue desk = desk(MAY_ASK).register();
    Ue chief = desk(MAY_ASK + "," + MAY_AFFILIATE).register();
    Ue bob = user("bob").ready();
    Ue stranger = user("stranger").ready();
    putGroup(group, "", member(desk), member(chief), member(bob));

    assertThat(desk.ask(request(desk, bob), 403).warning())
        .isEqualTo("120 user is not affiliated to this group");
    assertThat(chief.ask(request(chief, stranger), 403).warning()).startsWith("120 ");
    chief.ask(request(chief, bob), 200);
    Sip asked = bob.ok("MESSAGE");
    assertThat(asked.element("affiliation-required")).isEqualTo("true");
    Xmllint.assertValid(1, asked);
  }

  @Test
  void refusesARequestThatIsNotAllowedOrNotClear() {
    Ue desk = desk(MAY_ASK);
    Ue bob = user("bob");
    team("", desk, bob);

    assertThat(bob.ask(request(bob, desk), 403).warning())
        .isEqualTo("157 user not authorised to request a remotely initiated group call");
    assertThat(desk.ask(request(desk, bob).remove("Accept-Contact"), 403).warning())
        .contains("icsi-ref");
    for (Sip unclear :
        new Sip[] {
          request(desk),
          request(desk, bob, desk),
          request(desk, bob).replace("application/resource-lists+xml", "text/plain")
        }) {
      assertThat(desk.ask(unclear, 403).warning()).startsWith("145 ");
    }
    assertThat(desk.ask(request(desk, bob).replace(Lab.id(group), ""), 404).warning())
        .startsWith("142 ");
    assertThat(desk.ask(request(desk, bob).replace(group, "none"), 404).warning())
        .startsWith("113 ");

    putGroup(group, "'disabled':true,", member(desk), member(bob));
    assertThat(desk.ask(request(desk, bob), 403).warning()).startsWith("115 ");
    putGroup(group, "'preconfiguredOnly':true,", member(desk), member(bob));
    assertThat(desk.ask(request(desk, bob), 403).warning()).startsWith("167 ");
    putGroup(group, "", member(bob));
    assertThat(desk.ask(request(desk, bob), 403).warning()).startsWith("116 ");
    bob.expectSilence();
  }

  @Test
  void saysWhenTheOtherUserCannotBeReached() {
    Ue desk = desk(MAY_ASK);
    Ue bob = user("bob");
    team("", desk, bob);
    desk.ask(request(desk, bob), 200);
    bob.ok("MESSAGE");
    deregister(desk);
    bob.ask(response(bob, desk, "success"), 404);
    bob.ask(response(bob, desk, "success").replace(group, "other"), 403);
    desk.ready(group);
    bob.ask(response(bob, desk, "success"), 200);
    desk.ok("MESSAGE");

    deregister(bob);
    desk.ask(request(desk, bob), 404);
    handset(bob.name, "UDP").ready();
    desk.ask(request(desk, bob), 404);
  }

  private Ue desk(String permissions) {
    return user("desk", "'permissions':{" + permissions + "},");
  }

  private static void deregister(Ue ue) {
    assertThat(ue.register(ue.registerRequest().set("Expires", 0)).status()).isEqualTo(200);
  }

  private Sip request(Ue from, Ue... targets) {
    return message(
        from,
        Bodies.bare("request-type", "remotely-initiated-group-call-request")
            + Bodies.bare("notify-remote-user", false),
        targets);
  }

  private Sip response(Ue from, Ue requester, String outcome) {
    return message(
        from,
        Bodies.bare("response-type", "remotely-initiated-group-call-response")
            + Bodies.bare("remotely-initiated-call-outcome", outcome),
        requester);
  }

  private Sip message(Ue from, String extensions, Ue... to) {
    return from.request("MESSAGE")
        .add("Accept-Contact", "*;" + Ue.ICSI_TAG + ";require;explicit")
        .body(
            Bodies.INFO,
            Bodies.info(
                Bodies.uri("mcptt-request-uri", Lab.id(group)), Bodies.bare("anyExt", extensions)),
            "application/resource-lists+xml",
            Stream.of(to)
                .map(ue -> "<entry uri=\"" + ue.id + "\"/>")
                .collect(
                    Collectors.joining(
                        "",
                        "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list>",
                        "</list></resource-lists>")));
  }
}
