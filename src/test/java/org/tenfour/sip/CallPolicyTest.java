package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.decline;
import static org.tenfour.sip.Urgent.provoke;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** When a prearranged call starts, who comes in later, and when it ends. */
@ArquillianTest
class CallPolicyTest extends InContainer {
  private static final String ABANDON = "'onMissingRequired':'abandon',";

  private final Ue alice = user("alice");
  private final Ue bob = userOn("TCP", "bob");
  private final Ue carol = user("carol");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  /** Alice calls, Bob accepts, and the answer waits for Carol. */
  private Sip callThatRequiresCarol(String groupFields) {
    putGroup(
        group,
        groupFields + "'requiredTimeout':7,",
        member(alice),
        member(bob),
        member(carol, "'required':true,"));
    List.of(alice, bob, carol).forEach(ue -> ue.ready(group));
    return callThatWaitsAfterBob();
  }

  private Sip callThatWaitsAfterBob() {
    Sip invite = alice.link.send(alice.inviteRequest(group));
    alice.link.expect("SIP/2.0 100");
    bob.accept();
    bob.expectSilence();
    assertThat(lab.get("calls")).contains(bob.id);
    alice.expectSilence();
    return invite;
  }

  private Sip ring(Ue ue) {
    Sip invite = ue.link.expect("INVITE");
    ue.link.send(ue.response(invite, 180));
    return invite;
  }

  private void expectCancel(Ue ue, Sip invite) {
    ue.ok("CANCEL");
    ue.link.send(ue.response(invite, 487));
    ue.link.expect("ACK");
  }

  @Test
  void waitsForARequiredMember() {
    Sip invite = callThatRequiresCarol("");
    carol.accept();
    assertThat(alice.answered(invite).fromServer.warning()).isNull();
    dissolve(alice, bob, carol);
  }

  @Test
  void proceedsWhenTng1Expires() {
    Sip invite = callThatRequiresCarol("");
    Sip ringing = ring(carol);
    lab.expire(Duration.ofSeconds(7));
    assertThat(alice.answered(invite).fromServer.warning()).startsWith("111 ");
    carol.accept(ringing, carol.acceptance(ringing));
    dissolve(alice, bob, carol);
  }

  @Test
  void proceedsWhenARequiredMemberDeclinesAndAllOthersHaveAnswered() {
    Sip invite = callThatRequiresCarol("");
    decline(carol, 486);
    assertThat(alice.answered(invite).fromServer.warning()).startsWith("111 ");
    dissolve(alice, bob);
  }

  @Test
  void abandonsWhenTng1Expires() {
    Sip invite = callThatRequiresCarol(ABANDON);
    Sip ringing = ring(carol);
    lab.expire(Duration.ofSeconds(7));
    Sip outcome = alice.outcomeOf(invite);
    assertThat(outcome.status() + " " + outcome.warning()).startsWith("480 112 ");
    bob.ok("BYE");
    expectCancel(carol, ringing);
  }

  @Test
  void abandonsWithTheStatusOfARequiredMember() {
    Sip invite = callThatRequiresCarol(ABANDON);
    decline(carol, 486);
    Sip outcome = alice.outcomeOf(invite);
    assertThat(outcome.status() + " " + outcome.warning()).startsWith("486 112 ");
    bob.ok("BYE");
  }

  @Test
  void waitsForTheMinimumNumberAndFailsWithoutIt() {
    team("'minimumToStart':2,", alice, bob, carol);
    Sip invite = callThatWaitsAfterBob();
    decline(carol, 486);
    assertThat(alice.outcomeOf(invite).warning()).contains("fewer members");
    bob.ok("BYE");

    invite = callThatWaitsAfterBob();
    carol.accept();
    alice.answered(invite);
    dissolve(alice, bob, carol);
  }

  @Test
  void needsTheMinimumOfAffiliatedMembersToStartAndToGoOn() {
    team("'minimumAffiliated':3,", alice, bob, carol);
    call(alice, bob);
    decline(carol, 486);
    carol.ask(carol.affiliationRequest("2"), 200);
    alice.ok("BYE");
    bob.ok("BYE");
    assertThat(alice.ask(alice.inviteRequest(group), 480).warning()).startsWith("112 ");
  }

  @Test
  void aPreconfiguredGroupTakesNoCall() {
    team("'preconfiguredOnly':true,", alice, bob);
    assertThat(alice.ask(alice.inviteRequest(group), 403).warning()).startsWith("167 ");
  }

  @Test
  void aMemberWhoAffiliatesOrComesBackIsInvitedLate() {
    team("", alice, bob, carol);
    carol.ask(carol.affiliationRequest("2"), 200);
    call(alice, bob);
    Sip late = provoke(carol, carol.affiliationRequest("3", group), "INVITE");
    assertThat(late.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    Call call = carol.accept(late, carol.acceptance(late));
    carol.expect(Floor.TAKEN);
    alice.isHeardBy(bob, carol);

    call.hangUp();
    carol.ask(carol.affiliationRequest("4", group), 200);
    assertThat(lab.get("calls")).doesNotContain(carol.id);
    assertThat(carol.register(carol.registerRequest()).status()).isEqualTo(200);
    carol.accept();
    dissolve(alice, bob, carol);
  }

  @Test
  void onlyTheClientThatDeaffiliatesIsRemoved() {
    team("", alice, bob);
    Ue spare = handset(bob.name, "UDP").ready(group);
    call(alice, bob, spare);
    Sip bye = provoke(spare, spare.affiliationRequest("2"), "BYE");
    spare.link.send(spare.response(bye, 200));
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void rejoinsByTheSessionIdentity() {
    team("", alice, bob, carol);
    Call left = call(alice, bob, carol).get(2);
    left.hangUp();
    Supplier<Sip> rejoin = () -> carol.inviteRequest("ignored").uri(left.target());
    carol.ask(rejoin.get().replace("AMR-WB/16000", "AMR/8000"), 488);
    carol.ask(rejoin.get().remove("Accept-Contact"), 403);
    carol.ask(carol.affiliationRequest("2"), 200);
    putGroup(group, "", member(alice), member(bob), member(carol, "'mayJoin':false,"));
    assertThat(carol.ask(rejoin.get(), 403).warning()).startsWith("121 ");
    putGroup(group, "'maxParticipants':2,", member(alice), member(bob), member(carol));
    assertThat(carol.ask(rejoin.get(), 403).warning()).startsWith("120 ");
    carol.ask(carol.affiliationRequest("3", group), 200);
    assertThat(carol.ask(rejoin.get(), 486).warning()).startsWith("122 ");
    putGroup(group, "", member(alice), member(bob), member(carol));
    Sip late = carol.link.expect("INVITE");
    carol.accept(late, carol.acceptance(late)).hangUp();
    assertThat(carol.answered(carol.link.send(rejoin.get())).target()).isEqualTo(left.target());
    dissolve(alice, bob, carol);
    carol.ask(rejoin.get(), 404);
  }

  @Test
  void tng3EndsTheCall() {
    team("'maxDuration':2.5,", alice, bob);
    call(alice, bob);
    lab.expire(Duration.ofMillis(2500));
    alice.ok("BYE");
    bob.ok("BYE");
  }

  @Test
  void anEarlyAnswerKeepsTheFirstWordEvenAfterTheCallerHasGone() {
    team("'answerEarly':true,", alice, bob);
    Call call = alice.answered(alice.link.send(alice.inviteRequest(group)));
    assertThat(call.fromServer.header("P-Answer-State")).isEqualTo("Unconfirmed");
    byte[] first = alice.speak();
    alice.send(Floor.of(Floor.RELEASE | Floor.WITH_ACK));
    alice.await(Floor.ACK);
    call.hangUp();
    bob.accept();
    assertThat(bob.voice.receive()).isEqualTo(first);
    bob.ok("BYE");
  }

  @Test
  void anEarlyAnswerIsTakenBackWhenNobodyAccepts() {
    team("'answerEarly':true,", alice, bob);
    alice.answered(alice.link.send(alice.inviteRequest(group)));
    decline(bob, 486);
    alice.ok("BYE");
  }

  @Test
  void aBroadcastHasOneTalkerAndEndsWithIt() {
    team("", alice, bob, carol);
    List<Call> calls =
        call(alice.inviteRequest(group, Bodies.bare("broadcast-ind", true)), alice, bob, carol);
    assertThat(calls.get(1).fromServer.element("broadcast-ind")).isEqualTo("true");
    bob.send(Floor.request(15));
    assertThat(bob.expect(Floor.DENY).number(Floor.CAUSE)).isEqualTo(5);
    alice.isHeardBy(bob, carol);
    calls.get(0).hangUp();
    bob.ok("BYE");
    carol.ok("BYE");
  }
}
