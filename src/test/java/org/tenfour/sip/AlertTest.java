package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.DISPATCHER;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.decline;
import static org.tenfour.sip.Urgent.indications;
import static org.tenfour.sip.Urgent.invited;
import static org.tenfour.sip.Urgent.message;
import static org.tenfour.sip.Urgent.originatedBy;
import static org.tenfour.sip.Urgent.provoke;
import static org.tenfour.sip.Urgent.told;
import static org.tenfour.sip.Urgent.without;

import java.time.Duration;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Emergency notifications by MESSAGE (TS 24.379 12.1.2 and 12.1.3; TS 29.379 12.2). */
@ArquillianTest
class AlertTest extends InContainer {
  private final Ue alice = user("alice", "'organization':'Harbour',");
  private final Ue bob = userOn("TCP", "bob");
  private final Ue chief = user("chief", DISPATCHER);

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  /** Gives the receipt, which follows the 200. */
  private Sip notify(Ue sender, String receipt, String... elements) {
    sender.ask(message(sender, group, elements), 200);
    Sip message = told(sender, "MESSAGE", receipt);
    assertThat(message.element("mcptt-client-id")).isEqualTo(sender.clientId);
    return message;
  }

  private void raiseAlertOfAlice(Ue... others) {
    assertThat(notify(alice, "alert=true", ALERT).element("alert-ind-rcvd")).isEqualTo("true");
    for (Ue other : others) {
      Sip alert = told(other, "MESSAGE", "alert=true");
      assertThat(alert.element("mcptt-calling-user-id")).isEqualTo(alice.id);
      assertThat(alert.element("mc-org")).isEqualTo("Harbour");
      assertThat(alert.body()).contains("mcptt-location-info+xml");
    }
  }

  private List<Call> emergencyCallWithoutChief() {
    List<Call> calls = call(alice.inviteRequest(group, EMERGENCY, ALERT), alice, bob);
    decline(chief, 486);
    return calls;
  }

  @Test
  void anAlertAffiliatesItsSenderAndIsCancelledByItsOwner() {
    team("", alice, bob);
    alice.ask(alice.affiliationRequest("2"), 200);
    raiseAlertOfAlice(bob);
    assertThat(lab.get("groups/" + group + "/affiliations")).contains(alice.id);
    assertThat(notify(alice, "alert=false", NO_ALERT).element("alert-ind-rcvd")).isEqualTo("true");
    assertThat(told(bob, "MESSAGE", "alert=false").element("originated-by")).isNull();
  }

  @Test
  void onlyADispatcherCancelsTheAlertOfAnother() {
    team("", alice, bob, chief);
    raiseAlertOfAlice(bob, chief);
    assertThat(indications(bob.ask(message(bob, group, NO_ALERT, originatedBy(alice)), 403)))
        .isEqualTo("alert=true");
    notify(chief, "alert=false", NO_ALERT, originatedBy(alice));
    for (Ue member : List.of(alice, bob)) {
      assertThat(told(member, "MESSAGE", "alert=false").element("originated-by"))
          .isEqualTo(alice.id);
    }
  }

  @Test
  void refusesInTheOrderOfTheClauses() {
    alice.register();
    lab.put("users/" + alice.name, "{'maxAffiliations':0}");
    alice.ask(message(alice, group, ALERT).remove("Accept-Contact"), 403);
    assertThat(alice.ask(message(alice, group, ALERT), 486).warning()).startsWith("102 ");
    lab.put("users/" + alice.name, "{}");
    assertThat(alice.ask(message(alice, group, ALERT), 404).warning()).startsWith("113 ");
    putGroup(group, "'preconfiguredOnly':true,");
    assertThat(alice.ask(message(alice, group, ALERT), 403).warning()).startsWith("168 ");
    putGroup(group, "'allowEmergencyAlert':false,");
    assertThat(indications(alice.ask(message(alice, group, ALERT), 403))).isEqualTo("alert=false");
    putGroup(group, "");
    assertThat(alice.ask(message(alice, group, ALERT), 403).warning()).startsWith("120 ");
    putGroup(group, "", member(alice));
    lab.put(
        "users/" + alice.name,
        "{" + without("allow-activate-emergency-alert") + "'displayName':'x'}");
    assertThat(indications(alice.ask(message(alice, group, ALERT), 403))).isEqualTo("alert=false");
    assertThat(lab.get("groups/" + group + "/affiliations")).doesNotContain(alice.id);
  }

  @Test
  void anOutstandingAlertReachesALateMemberOnce() {
    team("", alice, bob, chief);
    bob.ask(bob.affiliationRequest("2"), 200);
    raiseAlertOfAlice(chief);
    Sip late = provoke(bob, bob.affiliationRequest("3", group), "MESSAGE");
    bob.link.send(bob.response(late, 200));
    assertThat(indications(late)).isEqualTo("alert=true");
    assertThat(late.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(late.element("mc-org")).isEqualTo("Harbour");

    bob.ask(bob.affiliationRequest("4", group), 200);
    chief.ask(chief.affiliationRequest("4", group), 200);
    notify(alice, "alert=false", NO_ALERT);
    told(bob, "MESSAGE", "alert=false");
    told(chief, "MESSAGE", "alert=false");
  }

  @Test
  void anAlertIsSentAgainToAMemberWhoWasOutOfReach() {
    team("", alice, bob);
    raiseAlertOfAlice();
    bob.link.send(bob.response(bob.link.expect("MESSAGE"), 408));
    lab.expire(Duration.ofSeconds(10));
    told(bob, "MESSAGE", "alert=true");
  }

  @Test
  void anAlertGoesWithItsUserOrMember() {
    team("", alice, bob, chief);
    raiseAlertOfAlice(bob, chief);
    lab.delete("users/" + alice.name);
    List.of(bob, chief).forEach(ue -> told(ue, "MESSAGE", "alert=false"));
    notify(bob, "alert=true", ALERT);
    chief.ok("MESSAGE");
    bob.ask(bob.affiliationRequest("2"), 200);
    putGroup(group, "", member(chief));
    assertThat(told(chief, "MESSAGE", "alert=false").element("originated-by")).isEqualTo(bob.id);
  }

  @Test
  void anEmergencyIsCancelledWithNoCallUp() {
    team("", alice, bob, chief);
    emergencyCallWithoutChief().get(0).hangUp();
    bob.ok("BYE");
    assertThat(indications(bob.ask(message(bob, group, NO_EMERGENCY), 403)))
        .isEqualTo("emergency=true");
    assertThat(
            indications(
                bob.ask(message(bob, group, NO_EMERGENCY, NO_ALERT, originatedBy(alice)), 403)))
        .isEqualTo("emergency=true alert=true");
    assertThat(notify(chief, "emergency=false", NO_EMERGENCY).element("emergency-ind-rcvd"))
        .isEqualTo("true");
    told(alice, "MESSAGE", "emergency=false");
    told(bob, "MESSAGE", "emergency=false");
  }

  @Test
  void anAlertAndAnEmergencyAreCancelledTogetherDuringACall() {
    team("", alice, bob, chief);
    emergencyCallWithoutChief();
    notify(alice, "emergency=false alert=false", NO_EMERGENCY, NO_ALERT);
    invited(bob, "mcpttp.0", "emergency=false alert=false");
    told(chief, "MESSAGE", "emergency=false alert=false");
    dissolve(alice, bob);
  }

  @Test
  void eitherHalfOfACancellationSucceedsAlone() {
    team("", alice, bob, chief);
    emergencyCallWithoutChief();
    notify(bob, "alert=true", ALERT);
    List.of(alice, chief).forEach(ue -> told(ue, "MESSAGE", "alert=true"));
    notify(bob, "emergency=true alert=false", NO_EMERGENCY, NO_ALERT);
    List.of(alice, chief).forEach(ue -> told(ue, "MESSAGE", "alert=false"));

    lab.put(
        "users/" + alice.name,
        "{" + without("allow-cancel-emergency-alert") + "'displayName':'x'}");
    notify(alice, "emergency=false alert=true", NO_EMERGENCY, NO_ALERT);
    invited(bob, "mcpttp.0", "emergency=false");
    told(chief, "MESSAGE", "emergency=false");
    dissolve(alice, bob);
  }
}
