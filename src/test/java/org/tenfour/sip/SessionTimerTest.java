package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** RFC 4028. */
@ArquillianTest
class SessionTimerTest extends InContainer {
  private final Ue alice = user("alice");
  private final Ue bob = user("bob");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=24h");
  }

  SessionTimerTest() {
    team("", alice, bob);
  }

  @Test
  void aRefreshKeepsTheCallAndItsAbsenceEndsIt() {
    Call hers = call(alice.inviteRequest(group).set("Session-Expires", 120), alice, bob).get(0);
    assertThat(hers.fromServer.header("Session-Expires")).isEqualTo("120;refresher=uac");
    lab.clock().skip(Duration.ofSeconds(60));
    Sip ok =
        alice.ask(
            hers.request("UPDATE").add("Supported", "timer").add("x", "120;refresher=uac"), 200);
    assertThat(ok.header("Session-Expires")).isEqualTo("120;refresher=uac");
    lab.clock().skip(Duration.ofSeconds(87));
    alice.expectSilence();
    lab.expire(Duration.ofSeconds(1));
    alice.ok("BYE");
    bob.ok("BYE");
  }

  @Test
  void aReinviteWithoutAnOfferGetsOne() {
    Call hers = call(alice, bob).get(0);
    Sip ok = alice.ask(hers.request("INVITE").add("Supported", "timer"), 200);
    assertThat(ok.body())
        .contains("m=audio " + alice.serverVoicePort())
        .doesNotContain("mc_granted");
    alice.link.send(hers.ackOf(ok).body(Bodies.SDP, alice.sdp("mc_queueing")));
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void theServerRefreshesForAClientThatKnowsNoTimers() {
    Sip invite = alice.inviteRequest(group).remove("Supported").remove("Session-Expires");
    Call hers = call(invite, alice, bob).get(0);
    assertThat(hers.fromServer.header("Require")).isNull();

    lab.expire(Duration.ofSeconds(900));
    Sip refresh = alice.link.expect("INVITE");
    assertThat(refresh.header("Contact")).isEqualTo(hers.fromServer.header("Contact"));
    alice.ask(hers.request("INVITE").body(Bodies.SDP, alice.sdp("")), 491);
    alice.link.send(alice.response(refresh, 200).body(Bodies.SDP, alice.sdp("mc_queueing")));
    alice.link.expect("ACK");
    dissolve(alice, bob);
  }

  @Test
  void aMemberThatHasLostTheCallIsDroppedAtTheRefresh() {
    Sip invite = alice.link.send(alice.inviteRequest(group));
    Sip offer = bob.link.expect("INVITE");
    bob.accept(
        offer,
        bob.acceptance(offer)
            .set("Session-Expires", "200;refresher=uac")
            .add("Allow", "INVITE, UPDATE"));
    alice.answered(invite);
    awaitAcks();
    lab.expire(Duration.ofSeconds(100));
    bob.ok("UPDATE");
    lab.expire(Duration.ofSeconds(100));
    bob.link.send(bob.response(bob.link.expect("UPDATE"), 481));
    bob.ok("BYE");
    alice.ok("BYE");
  }

  @Test
  void aMemberMayDemandALongerSession() {
    Sip invite = alice.link.send(alice.inviteRequest(group));
    bob.link.send(bob.response(bob.link.expect("INVITE"), 422).add("Min-SE", 3600));
    Sip one = bob.link.next();
    Sip other = bob.link.next();
    Sip offer = one.method().equals("ACK") ? other : one;
    assertThat(offer.header("Session-Expires")).isEqualTo("3600");
    assertThat(offer.header("Min-SE")).isEqualTo("3600");
    bob.accept(offer, bob.acceptance(offer));
    alice.answered(invite);
    dissolve(alice, bob);
  }
}
