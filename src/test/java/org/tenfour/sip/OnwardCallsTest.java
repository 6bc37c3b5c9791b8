package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Privately.connect;
import static org.tenfour.sip.Privately.invite;
import static org.tenfour.sip.Privately.on;
import static org.tenfour.sip.Privately.refused;
import static org.tenfour.sip.Services.FORWARD;
import static org.tenfour.sip.Services.TRANSFER;
import static org.tenfour.sip.Services.called;
import static org.tenfour.sip.Services.ext;
import static org.tenfour.sip.Services.may;
import static org.tenfour.sip.Services.message;
import static org.tenfour.sip.Services.pass;
import static org.tenfour.sip.Services.request;
import static org.tenfour.sip.Services.response;
import static org.tenfour.sip.Services.take;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.PreEstablished;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** Transfer and forwarding (TS 24.379 11.1.8 and 11.1.9). */
@ArquillianTest
class OnwardCallsTest extends InContainer {
  private static final String TRANSFERRED = ext("call-transfer-ind", "true");
  private static final String FORWARDED = ext("call-forwarding-ind", "true");
  private static final String ANNOUNCED = ext("transfer-announced-ind", "true");
  private static final String DIALOG = "a1@carol;to-tag=2;from-tag=3";

  private final Ue desk =
      ue("desk", may("call-transfer", "call-transfer-to-any-user", "call-forward-manual-input"));
  private final Ue carol = ue("carol", "");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application(
        "partner.probe-interval=24h", "floor.t1=6s", "call.max-immediate-forwardings=2");
  }

  @Test
  void aTransferAllowsOneCallOutsideTheUsersList() throws Exception {
    Ue bob = confined();
    List<Call> first = connect(invite(bob, desk.id), bob, desk);
    Ue later = handset(bob.name, "UDP").ready();
    refused(bob, invite(bob, carol.id, TRANSFERRED), 403, "170 ");

    Sip asked = pass(desk, bob, called(carol.id), request(TRANSFER));
    later.expectSilence();
    assertThat(asked.element("mcptt-called-party-id")).isEqualTo(carol.id);
    refused(bob, invite(bob, carol.id), 403, "144 ");
    refused(bob, invite(bob, desk.id, TRANSFERRED), 403, "170 ");
    refused(bob, invite(bob, carol.id, FORWARDED), 403, "173 ");
    List<Call> second =
        connect(
            invite(bob, carol.id, TRANSFERRED)
                .add("Priv-Answer-Mode", "Auto")
                .add("Replaces", DIALOG),
            bob,
            carol);
    assertThat(second.get(1).fromServer.element("call-transfer-ind")).isEqualTo("true");
    assertThat(second.get(1).fromServer.header("Replaces")).isNull();
    assertThat(second.get(1).fromServer.header("Priv-Answer-Mode")).isNull();
    bob.isHeardBy(carol);
    refused(bob, invite(bob, carol.id, TRANSFERRED), 403, "170 ");

    Sip outcome =
        pass(bob, desk, called(carol.id), response(TRANSFER, "transfer-call-outcome", "success"));
    assertThat(outcome.element("transfer-call-outcome")).isEqualTo("success");
    end(first.get(1), bob);
    end(second.get(0), carol);
    Xmllint.assertValid(1, asked, outcome);
  }

  @Test
  void aTransferNeedsThePermissionAListedTargetAndACall() {
    Ue bob = ue("bob", "");
    Ue clerk =
        ue(
            "clerk",
            may("call-transfer") + "'privateCalls':{'transferTargets':['" + carol.id + "']},");
    assertThat(
            clerk.ask(message(clerk, bob.id, called(carol.id), request(TRANSFER)), 403).warning())
        .endsWith("no private call to transfer");

    Call call = connect(invite(clerk, bob.id), clerk, bob).get(0);
    assertThat(bob.ask(message(bob, clerk.id, called(carol.id), request(TRANSFER)), 403).warning())
        .isEqualTo("170 user not authorised to make a private call transfer request");
    assertThat(clerk.ask(message(clerk, bob.id, called(desk.id), request(TRANSFER)), 403).warning())
        .startsWith("170 ");
    desk.ask(message(desk, bob.id, called(carol.id), request(TRANSFER)), 403);
    clerk.ask(
        message(
            clerk,
            bob.id,
            called(carol.id),
            request(TRANSFER, "replaces-header-value", DIALOG + "&#13;&#10;X: y")),
        400);
    pass(clerk, bob, called(carol.id), request(TRANSFER));
    end(call, bob);
    clerk.ask(message(clerk, bob.id, called(carol.id), request(TRANSFER)), 403);
    lab.clock().skip(Duration.ofMinutes(1));
    refused(bob, invite(bob, carol.id, TRANSFERRED), 403, "170 ");
  }

  @Test
  void anAnnouncedTransferCarriesTheTargetsDialogRound() {
    Ue bob = ue("bob", "");
    Call first = connect(invite(bob, desk.id), bob, desk).get(1);
    Sip announcing = desk.link.send(invite(desk, carol.id, ANNOUNCED));
    Sip invitation = carol.link.expect("INVITE ");
    assertThat(invitation.element("transfer-announced-ind")).isEqualTo("true");
    assertThat(String.join(",", invitation.headers("Supported"))).contains("replaces");
    carol.accept(invitation, naming(invitation, DIALOG));
    Call second = desk.answered(announcing);
    assertThat(second.fromServer.element("replaces-header-value")).isEqualTo(DIALOG);

    Sip again =
        desk.link.send(
            second
                .request("INVITE")
                .body(Bodies.SDP, desk.sdp("mc_queueing"), Bodies.INFO, Bodies.info(ANNOUNCED)));
    Sip reinvite = carol.link.expect("INVITE ");
    assertThat(reinvite.element("transfer-announced-ind")).isEqualTo("true");
    String real =
        invitation.header("Call-ID")
            + ";to-tag="
            + Sip.find(reinvite.header("To"), "tag=(.*)")
            + ";from-tag="
            + Sip.find(reinvite.header("From"), "tag=(.*)");
    carol.accept(reinvite, naming(reinvite, real));
    Sip ok = desk.outcomeOf(again);
    second.ack(ok);
    assertThat(ok.element("replaces-header-value")).isEqualTo(real);

    assertThat(
            pass(desk, bob, called(carol.id), request(TRANSFER, "replaces-header-value", real))
                .element("replaces-header-value"))
        .isEqualTo(real);
    Sip replacing =
        bob.link.send(
            invite(bob, carol.id, TRANSFERRED)
                .add("Replaces", real)
                .add("Require", "replaces")
                .add("Join", real));
    assertThat(carol.accept().fromServer.header("Replaces")).isEqualTo(real);
    end(bob.answered(replacing), carol);
    end(second, carol);
    end(first, bob);
  }

  @Test
  void anAliasStandsForItsHolder() {
    String medic = unique("medic");
    lab.put("functional-aliases/" + medic, "{'users':['" + carol.id + "']}");
    Ue bob = ue("bob", "");
    Ue away =
        ue(
            "away",
            "'privateCalls':{'forwarding':{'condition':'immediate','toAlias':true,'target':'"
                + Lab.id(medic)
                + "'}},");
    String toAlias = request(TRANSFER, "call-to-functional-alias-ind", "true");
    Call call = connect(invite(bob, desk.id), bob, desk).get(0);
    assertThat(desk.ask(message(desk, bob.id, called(Lab.id(medic)), toAlias), 403).warning())
        .startsWith("145 ");
    end(connect(invite(bob, away.id), bob, away).get(0), away);

    carol.ask(FunctionalAliasTest.activation(carol, medic), 200);
    Sip asked = pass(desk, bob, called(Lab.id(medic)), toAlias);
    assertThat(
            Stream.of("mcptt-called-party-id", "call-to-functional-alias-ind").map(asked::element))
        .containsExactly(carol.id, "false");
    Sip forward = forwarded(bob, bob.link.send(invite(bob, away.id)));
    assertThat(
            Stream.of(
                    "forwarding-target-id",
                    "forwarding-target-orig-id",
                    "forwarding-target-is-functional-alias")
                .map(forward::element))
        .containsExactly(carol.id, Lab.id(medic), "true");
    end(call, desk);
  }

  @Test
  void aRingingCallIsForwardedByHandOnce() throws Exception {
    Ue bob = confined();
    Ue next = ue("next", may("call-forward-manual-input"));
    String toNext =
        request(
            FORWARD,
            "forwarding-target-orig-id",
            next.id,
            "forwarding-reason",
            "immediate",
            "forwarded-by-mcptt-id",
            carol.id);
    assertThat(carol.ask(message(carol, bob.id, toNext), 403).warning())
        .isEqualTo("173 user not authorised to make a private call forwarding request");
    assertThat(desk.ask(message(desk, bob.id, toNext), 403).warning())
        .endsWith("no private call to forward");

    Sip invite = bob.link.send(invite(bob, desk.id));
    Sip ringing = rings(desk, bob);
    next.ask(message(next, bob.id, toNext), 403);
    Sip asked = pass(desk, bob, toNext);
    assertThat(
            Stream.of("forwarding-target-id", "forwarding-reason", "forwarded-by-mcptt-id")
                .map(asked::element))
        .containsExactly(next.id, "manual-input", desk.id);
    desk.ask(message(desk, bob.id, toNext), 403);
    desk.link.send(
        desk.response(ringing, 480).add("Warning", "399 desk \"175 call is forwarded\""));
    desk.link.expect("ACK ");
    assertThat(bob.outcomeOf(invite).warning()).isEqualTo("175 call is forwarded");

    Sip again = bob.link.send(invite(bob, next.id, FORWARDED));
    Sip second = rings(next, bob);
    assertThat(second.element("forwarding-other-list")).contains(desk.id, "manual-input");
    assertThat(
            next.ask(
                    message(next, bob.id, request(FORWARD, "forwarding-target-orig-id", carol.id)),
                    403)
                .warning())
        .startsWith("174 ");
    Sip outcome =
        pass(bob, desk, response("forwarding-private-call", "forwarding-call-outcome", "success"));
    next.accept(second, next.acceptance(second));
    end(bob.answered(again), next);
    Xmllint.assertValid(1, asked, outcome, second);
  }

  @Test
  void immediateForwardingEndsAtItsLimitWhateverTheClientSays() {
    Ue bob = ue("bob", "");
    Ue away = ue("away", forwarding("immediate", carol.id));
    lab.put("users/" + carol.name, "{" + forwarding("immediate", away.id) + "'displayName':'c'}");

    Sip asked = forwarded(bob, bob.link.send(invite(bob, away.id)));
    assertThat(
            Stream.of("forwarding-target-id", "forwarding-reason", "forwarded-by-mcptt-id")
                .map(asked::element))
        .containsExactly(carol.id, "immediate", away.id);
    bob.ask(message(bob, away.id, response(FORWARD, "forwarding-call-outcome", "success")), 200);
    forwarded(bob, bob.link.send(invite(bob, carol.id, FORWARDED)));
    refused(
        bob,
        invite(bob, away.id, FORWARDED),
        403,
        "174 maximum number of allowed forwardings exceeded");
    away.expectSilence();
    carol.expectSilence();
  }

  @Test
  void noAnswerForwardsOnceAfterTheUsersTime() {
    Ue bob = ue("bob", "");
    Ue absent = user("absent", forwarding("no-answer", carol.id));
    Ue slow = ue("slow", forwarding("no-answer", absent.id));
    Sip invite = bob.link.send(invite(bob, slow.id));
    Sip ringing = rings(slow, bob);
    lab.expire(Duration.ofSeconds(20));
    slow.ok("CANCEL");
    slow.link.send(slow.response(ringing, 487));
    slow.link.expect("ACK ");
    assertThat(forwarded(bob, invite).element("forwarding-reason")).isEqualTo("no-answer");
    refused(bob, invite(bob, absent.id, FORWARDED), 403, "174 ");

    assertThat(
            forwarded(bob, bob.link.send(invite(bob, absent.id))).element("forwarding-target-id"))
        .isEqualTo(carol.id);
    end(connect(invite(bob, carol.id, FORWARDED), bob, carol).get(0), carol);
  }

  @Test
  void unreachableForwardsOnlyWhileTheUserIsAway() {
    Ue bob = ue("bob", "");
    Ue roamer = user("roamer", forwarding("unreachable", carol.id));
    assertThat(lab.get("users/" + roamer.name)).contains("\"condition\":\"unreachable\"");
    forwarded(bob, bob.link.send(invite(bob, roamer.id)));
    end(connect(invite(bob, roamer.id), bob, on(roamer, "automatic")).get(0), roamer);
  }

  @Test
  void aPartnersLoopIsEndedHereAndItsCallsAreForwardedThere() {
    PartnerSystem county = partner("TCP");
    String zoe = county.id("zoe");
    String toHerself =
        request(FORWARD, "forwarding-reason", "immediate", "forwarding-target-id", zoe);
    county.ask(message(county, zoe, carol.id, toHerself), 403);
    for (int round = 0; round < 3; round++) {
      Sip invite = carol.link.send(invite(carol, zoe, round == 0 ? "" : FORWARDED));
      Sip there = county.await("INVITE ");
      assertThat(there.body().split("<uri-entry>", -1)).hasSize(round + 1);
      county.send(BetweenSystems.warned(county.response(there, 480), "175 call is forwarded"));
      assertThat(carol.outcomeOf(invite).warning()).startsWith("175 ");
      if (round < 2) {
        pass(county, message(county, zoe, carol.id, toHerself), carol);
      }
    }
    assertThat(county.ask(message(county, zoe, carol.id, toHerself), 403).warning())
        .startsWith("174 ");

    Ue away = ue("away", forwarding("immediate", carol.id));
    Sip call =
        county
            .forMcptt("INVITE", PartnerSystem.SERVER_CONTROLLING)
            .body(
                Bodies.SDP,
                county.media("zoe").sdp("mc_queueing"),
                Bodies.INFO,
                Bodies.info(
                    Bodies.bare("session-type", "private"),
                    Bodies.uri("mcptt-calling-user-id", zoe)),
                Bodies.LISTS,
                Bodies.list(away.id));
    assertThat(county.ask(call, 480).warning()).startsWith("175 ");
    assertThat(
            Stream.of("mcptt-request-uri", "forwarding-target-id").map(take(county, 200)::element))
        .containsExactly(zoe, carol.id);
  }

  private Ue ue(String name, String fields) {
    return on(user(name, fields), "automatic");
  }

  /** May call the desk, and nobody else. */
  private Ue confined() {
    return ue(
        "bob",
        "'permissions':{'allow-private-call-to-any-user':false},'privateCalls':{'mayCall':['"
            + desk.id
            + "']},");
  }

  private static String forwarding(String condition, String target) {
    return "'privateCalls':{'forwarding':{'condition':'"
        + condition
        + "','target':'"
        + target
        + "'}},";
  }

  private Sip naming(Sip invite, String dialog) {
    Sip ok = carol.acceptance(invite);
    return ok.body(
        Bodies.SDP, ok.body(), Bodies.INFO, Bodies.info(ext("replaces-header-value", dialog)));
  }

  private static Sip rings(Ue called, Ue caller) {
    Sip invite = called.link.expect("INVITE ");
    called.link.send(called.response(invite, 180));
    Sip progress = caller.link.expect("SIP/2.0 1");
    if (progress.status() == 100) {
      caller.link.expect("SIP/2.0 180");
    }
    return invite;
  }

  /** Takes the 175 and the request to call again, in either order, and gives the latter. */
  private static Sip forwarded(Ue caller, Sip invite) {
    Sip request = null;
    boolean refused = false;
    while (request == null || !refused) {
      Sip next = caller.link.next();
      if (next.startLine().startsWith("MESSAGE ")) {
        caller.link.send(caller.response(next, 200));
        request = next;
      } else if (next.status() >= 200) {
        assertThat(next.status() + " " + next.warning()).isEqualTo("480 175 call is forwarded");
        caller.link.send(Ue.sameTransaction("ACK", invite).set("To", next.header("To")));
        refused = true;
      }
    }
    return request;
  }

  private static void end(Call call, Ue other) {
    call.hangUp();
    other.ok("BYE");
  }

  @Test
  void aCallOnASessionIsForwardedAndThatOfASilentSessionToo() {
    Ue bob = confined();
    lab.put("users/" + desk.name, "{" + forwarding("unreachable", carol.id) + "'displayName':'d'}");
    PreEstablished his = new PreEstablished(bob);
    PreEstablished silent = new PreEstablished(desk);
    PreEstablished hers = new PreEstablished(carol);
    awaitAcks();
    refused(bob, his.refer(carol.id, "private", null, FORWARDED), 403, "173 ");
    bob.ask(his.refer(desk.id, "private", null), 200);
    for (int sent = 0; sent < 3; sent++) {
      silent.expect(PreEstablished.CONNECT);
      lab.expire(Duration.ofSeconds(2));
    }
    silent.disconnected();
    assertThat(his.disconnected().text(PreEstablished.WARNING)).startsWith("175 ");
    assertThat(bob.ok("MESSAGE").element("forwarding-target-id")).isEqualTo(carol.id);
    refused(bob, his.refer(carol.id, "private", null), 403, "144 ");
    bob.ask(his.refer(carol.id, "private", Ue.TALK_AT_ONCE, FORWARDED), 200);
    assertThat(carol.accept().fromServer.element("call-forwarding-ind")).isEqualTo("true");
    his.accept();
    bob.await(Floor.GRANTED);
    bob.isHeardBy(carol);
    his.leave();
    carol.ok("BYE");
    refused(bob, his.refer(carol.id, "private", null, FORWARDED), 403, "173 ");
    Stream.of(his, silent, hers).forEach(session -> session.dialog.hangUp());
  }
}
