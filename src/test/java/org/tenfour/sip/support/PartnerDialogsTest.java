package org.tenfour.sip.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.servlet.sip.SipServletRequest;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.sip.support.PartnerRequests.Reply;
import org.tenfour.wire.mime.Body;

/** The server as the UAC towards a partner. */
@ArquillianTest
class PartnerDialogsTest extends InContainer {
  private final TrialServlet trial = TrialServlet.deployed;

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application().addClass(TrialServlet.class);
  }

  private void sees(String event) {
    Lab.eventually().alias(event).until(() -> !trial.seen.isEmpty());
    assertThat(trial.seen.remove()).isEqualTo(event);
  }

  private Dialog start(PartnerSystem partner, String method, String... headers) {
    trial.seen.clear();
    return trial.start(partner, method, headers);
  }

  private CompletableFuture<Reply> send(
      PartnerSystem partner, String method, Consumer<SipServletRequest> fill) {
    return trial
        .requests
        .send(
            trial.directory.view().partner(partner.domain).orElseThrow(),
            method,
            PartnerSystem.SERVER_TERMINATING,
            partner.controlling,
            fill)
        .toCompletableFuture()
        .orTimeout(Lab.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void anInviteTakesAReliable183AndThePartnerNeedsNoDns(String transport) {
    PartnerSystem county = partner(transport);
    Dialog dialog = start(county, "INVITE", "Supported", "100rel");
    Sip invite = county.expect("INVITE " + county.controlling + " ");
    assertThat(invite.header("To")).contains(county.controlling);
    assertThat(invite.header("Record-Route"))
        .startsWith(
            "<sip:127.0.0.1:"
                + lab.port("sip.port")
                + ";transport="
                + transport.toLowerCase()
                + ";lr");

    county.send(county.response(invite, 183).add("Require", "100rel").add("RSeq", 7));
    sees("183 INVITE");
    Sip prack = county.ok("PRACK");
    assertThat(prack.header("RAck")).isEqualTo("7 " + invite.sequence() + " INVITE");
    assertThat(prack.headers("Route")).singleElement().asString().contains(":" + county.port);
    sees("200 PRACK");
    county.send(county.response(invite, 200));
    sees("200 INVITE");
    assertThat(county.expect("ACK " + county.controlling + ";gr=lab").sequence())
        .isEqualTo(invite.sequence());

    county.ask(county.inDialog("BYE", 1, invite), 200);
    sees("BYE");
    dialog.execute(dialog::end);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void aRedirectionReachesTheServlet(String transport) {
    PartnerSystem county = partner(transport);
    Dialog dialog = start(county, "INVITE");
    Sip invite = county.expect("INVITE ");
    county.send(county.response(invite, 302).set("Contact", "<" + county.id("elsewhere") + ">"));
    sees("302 INVITE <" + county.id("elsewhere") + ">");
    county.expect("ACK ");
    dialog.execute(dialog::end);
    county.expectSilence();
  }

  private static Sip notify(PartnerSystem county, int sequence, Sip subscribe) {
    return county
        .inDialog("NOTIFY", sequence, subscribe)
        .add("Event", "presence")
        .add("Subscription-State", "active;expires=" + Ue.FOREVER);
  }

  @ParameterizedTest
  @CsvSource({"UDP,true", "TCP,true", "UDP,false", "TCP,false"})
  void aNotifyMayOvertakeThe200(String transport, boolean overtakes) {
    PartnerSystem county = partner(transport);
    Dialog dialog = start(county, "SUBSCRIBE", "Event", "presence", "Expires", Ue.FOREVER);
    Sip subscribe = county.expect("SUBSCRIBE ");
    assertThat(subscribe.header("Expires")).isEqualTo(Ue.FOREVER);
    if (overtakes) {
      county.ask(notify(county, 1, subscribe), 200);
      sees("NOTIFY");
    }
    county.send(county.response(subscribe, 200).add("Expires", Ue.FOREVER));
    sees("200 SUBSCRIBE");
    county.ask(notify(county, 2, subscribe), 200);
    sees("NOTIFY");

    dialog.execute(
        () -> {
          SipServletRequest last = dialog.request("SUBSCRIBE");
          last.setHeader("Event", "presence");
          last.setHeader("Expires", "0");
          dialog.send(last);
        });
    Sip last = county.expect("SUBSCRIBE " + county.controlling + ";gr=lab");
    assertThat(last.header("To")).endsWith("tag=partner");
    assertThat(last.sequence()).isGreaterThan(subscribe.sequence());
    assertThat(last.headers("Route")).singleElement().asString().contains(":" + county.port);
    county.send(county.response(last, 200).add("Expires", 0));
    sees("200 SUBSCRIBE");
    county.ask(notify(county, 3, subscribe).set("Subscription-State", "terminated"), 200);
    sees("NOTIFY");
    dialog.execute(dialog::end);
  }

  private Sip established(PartnerSystem county) {
    Sip invite = county.ok("INVITE");
    county.expect("ACK ");
    sees("200 INVITE");
    return invite;
  }

  @Test
  void aDialogOutlastsItsConnections() {
    PartnerSystem county = partner("TCP");
    Dialog dialog = start(county, "INVITE");
    Sip invite = established(county);

    dialog.execute(() -> dialog.send(dialog.request("INFO")));
    county.expect("INFO ");
    county.dropConnections();
    sees("503 INFO");

    county.ask(county.inDialog("INFO", 1, invite), 200);
    sees("INFO");
    dialog.execute(() -> dialog.send(dialog.request("BYE")));
    county.ok("BYE");
    sees("200 BYE");
    dialog.execute(dialog::end);
  }

  @Test
  void aClientCannotSpeakInAPartnersDialog() {
    PartnerSystem county = partner("UDP");
    Ue alice = user("alice").register();
    Dialog dialog = start(county, "INVITE");
    Sip invite = established(county);
    alice.ask(county.inDialog("BYE", 9, invite).set("Via", alice.via()), 403);
    county.ask(county.inDialog("BYE", 1, invite), 200);
    sees("BYE");
    dialog.execute(dialog::end);
  }

  @Test
  void aRefusedConnectionFailsRequestsAtOnceAndIsDialledAgain() {
    PartnerSystem county = partner("TCP");
    county.stop();
    Dialog dialog = start(county, "INVITE");
    sees("503 INVITE");
    dialog.execute(dialog::end);
    Reply reply = send(county, "MESSAGE", request -> {}).join();
    assertThat(reply.status()).isEqualTo(503);
    assertThat(reply.header("Warning").orElseThrow())
        .contains("127.0.0.1:" + county.port, "refused");

    county.start();
    CompletableFuture<Reply> later = send(county, "MESSAGE", request -> {});
    county.ok("MESSAGE");
    assertThat(later.join().status()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void aLargePublishLastsForEver(String transport) {
    PartnerSystem county = partner(transport);
    String text = "x".repeat(50_000);
    CompletableFuture<Reply> reply =
        send(
            county,
            "PUBLISH",
            request -> {
              request.setHeader("Event", "presence");
              request.setHeader("Expires", Ue.FOREVER);
              Headers.setBody(
                  request, Body.read("text/plain", text.getBytes(StandardCharsets.UTF_8)));
            });
    Sip publish = county.expect("PUBLISH " + county.controlling + " ");
    assertThat(publish.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(publish.header("P-Asserted-Identity"))
        .isEqualTo("<" + PartnerSystem.SERVER_TERMINATING + ">");
    assertThat(publish.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(publish.body()).isEqualTo(text);
    county.send(
        county
            .response(publish, 200)
            .add("Expires", Ue.FOREVER)
            .add("SIP-ETag", "e1")
            .body("text/plain", "done"));
    assertThat(reply.join().headers())
        .containsEntry("expires", List.of(Ue.FOREVER))
        .containsEntry("sip-etag", List.of("e1"));
    assertThat(reply.join().body().bytes()).asString().isEqualTo("done");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void requestsLeaveInOrderAndTimeOut(String transport) {
    PartnerSystem county = partner(transport);
    List<CompletableFuture<Reply>> replies =
        IntStream.range(0, 50)
            .mapToObj(
                i -> send(county, "MESSAGE", request -> request.setHeader("Subject", "n" + i)))
            .toList();
    for (int i = 0; i < replies.size(); i++) {
      assertThat(county.expect("MESSAGE ").header("Subject")).isEqualTo("n" + i);
    }
    lab.expire(Duration.ofSeconds(31));
    assertThat(replies).allMatch(reply -> reply.join().status() == 408);
  }
}
