package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Privately.connect;
import static org.tenfour.sip.Privately.invite;
import static org.tenfour.sip.Privately.on;

import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Private, emergency private and first-to-answer calls between this server's users. */
@ArquillianTest
class PrivateCallTest extends InContainer {
  private final Ue alice = on(user("alice"), "automatic");
  private final Ue bob = on(user("bob"), "manual");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void ringsIsAnsweredAndCarriesFloorAndVoice() {
    Sip invite = alice.link.send(invite(alice, bob.id));
    alice.link.expect("SIP/2.0 100");
    Sip offer = bob.link.expect("INVITE");
    assertThat(offer.element("session-type")).isEqualTo("private");
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(offer.element("mcptt-request-uri")).isEqualTo(bob.id);
    assertThat(offer.element("mcptt-calling-group-id")).isNull();
    assertThat(offer.header("Contact")).contains("isfocus");

    bob.link.send(bob.response(offer, 180));
    Sip ringing = alice.link.expect("SIP/2.0 180");
    assertThat(ringing.header("Require")).isEqualTo("timer");
    bob.accept(offer, bob.acceptance(offer));
    Call call = alice.answered(invite);
    assertThat(call.fromServer.header("Contact")).isEqualTo(ringing.header("Contact"));
    assertThat(call.fromServer.body()).contains("mc_granted");
    assertThat(bob.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(alice.id);
    alice.isHeardBy(bob);

    alice.send(Floor.of(Floor.RELEASE));
    bob.await(Floor.IDLE);
    bob.send(Floor.request(5));
    bob.await(Floor.GRANTED);
    bob.isHeardBy(alice);
    call.hangUp();
    bob.ok("BYE");
  }

  @Test
  void theCalledUserHangsUp() {
    connect(invite(alice, bob.id), alice, bob).get(1).hangUp();
    alice.ok("BYE");
  }
}
