package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** A call that is given up at each moment of its set-up. */
@ArquillianTest
class CancelTest extends InContainer {
  private static final Duration TRANSACTION = Duration.ofSeconds(32);

  private final Ue alice = user("alice");
  private final Ue bob = user("bob");
  private final Sip invite;
  private final Sip offer;

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h");
  }

  /** Alice calls, and the invitation has reached Bob. */
  CancelTest() {
    team("", alice, bob);
    invite = alice.link.send(alice.inviteRequest(group));
    alice.link.expect("SIP/2.0 100");
    offer = bob.link.expect("INVITE");
  }

  private void aliceCancels() {
    alice.ask(Ue.sameTransaction("CANCEL", invite), 200);
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(487);
  }

  private void bobIsCancelled() {
    assertThat(bob.ok("CANCEL").header("Via")).isEqualTo(offer.header("Via"));
    bob.link.send(bob.response(offer, 487));
    bob.link.expect("ACK");
  }

  @Test
  void whileTheMemberRings() {
    bob.link.send(bob.response(offer, 180));
    aliceCancels();
    bobIsCancelled();
  }

  @Test
  void beforeTheMemberHasSaidAnything() {
    aliceCancels();
    Lab.eventually().until(() -> lab.clock().hasTimerIn(TRANSACTION));
    bob.expectSilence();
    bob.link.send(bob.response(offer, 100));
    bobIsCancelled();
  }

  @Test
  void andTheMemberAnswersWithoutEverRinging() {
    aliceCancels();
    bob.accept(offer, bob.acceptance(offer));
    bob.ok("BYE");
  }

  @Test
  void asTheMembersAnswerCrossesTheCancel() {
    bob.link.send(bob.response(offer, 180));
    aliceCancels();
    bob.ok("CANCEL");
    bob.accept(offer, bob.acceptance(offer));
    bob.ok("BYE");
  }

  @Test
  void asTheServersAnswerCrossesTheCancel() {
    bob.accept(offer, bob.acceptance(offer));
    Sip ok = alice.link.expect("SIP/2.0 200");
    assertThat(alice.ask(Ue.sameTransaction("CANCEL", invite)).status()).isIn(200, 481);
    Call call = Call.outgoing(alice, ok);
    call.ack(ok);
    call.hangUp();
    bob.ok("BYE");
  }

  @Test
  void andTheMemberIsNeverHeardOfAgain() {
    bob.link.send(bob.response(offer, 180));
    aliceCancels();
    bob.link.expect("CANCEL");
    lab.expire(TRANSACTION);
  }

  @Test
  void byTheServerWhenNobodyAnswers() {
    bob.link.send(bob.response(offer, 180));
    lab.expire(Duration.ofSeconds(60));
    assertThat(alice.outcomeOf(invite).warning()).isEqualTo("no member answered in time");
    bobIsCancelled();
  }

  @Test
  void byACallerWhoNeverAcknowledges() {
    bob.accept(offer, bob.acceptance(offer));
    alice.link.expect("SIP/2.0 200");
    lab.expire(TRANSACTION);
    bob.ok("BYE");
    alice.link.expect("BYE");
    lab.expire(TRANSACTION);
  }

  @Test
  void byTheMemberBeforeTheCallerHasAcknowledged() {
    Call his = bob.accept(offer, bob.acceptance(offer));
    Sip ok = alice.link.expect("SIP/2.0 200");
    his.hangUp();
    Lab.eventually().until(() -> lab.gauge("tenfour_media_sessions") == 0);
    alice.expectSilence();
    Call.outgoing(alice, ok).ack(ok);
    alice.ok("BYE");
  }

  @Test
  void andALostAckIsSentAgain() {
    Sip acceptance = bob.acceptance(offer);
    bob.accept(offer, acceptance);
    bob.link.send(acceptance);
    Lab.eventually().until(() -> bob.link.read().method().equals("ACK"));
    alice.answered(invite);
    dissolve(alice, bob);
  }
}
