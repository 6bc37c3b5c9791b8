package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.PERIL;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.chat;
import static org.tenfour.sip.Urgent.invited;
import static org.tenfour.sip.Urgent.reinvite;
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
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Chat groups (TS 29.379 10.2.3.1). */
@ArquillianTest
class ChatCallTest extends InContainer {
  private static final String CHAT = "'type':'chat',";

  private final Ue alice = user("alice");
  private final Ue bob = userOn("TCP", "bob");
  private final Ue carol = user("carol");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  private Call join(Ue ue, String... elements) {
    return ue.answered(
        ue.link.send(
            chat(ue, group, elements).replace(Ue.TALK_AT_ONCE, "mc_queueing;mc_priority=5")));
  }

  @Test
  void membersJoinByThemselvesAndTheSessionLastsWhileOneIsLeft() {
    team(CHAT, alice, bob, carol);
    bob.ask(bob.affiliationRequest("2"), 200);
    Call first = join(alice);
    alice.expect(Floor.IDLE);
    lab.expire(Duration.ofSeconds(30));
    Call second = join(bob);
    assertThat(second.target()).isEqualTo(first.target());
    assertThat(second.fromServer.warning()).isNull();
    assertThat(lab.get("groups/" + group + "/affiliations")).contains(bob.id);
    bob.send(Floor.request(5));
    bob.await(Floor.GRANTED);
    bob.isHeardBy(alice);
    first.hangUp();
    assertThat(lab.get("calls")).contains(bob.id).doesNotContain(carol.id);
    second.hangUp();
    carol.expectSilence();
  }

  @Test
  void refusesInTheOrderOfTheClauses() {
    putGroup(group, CHAT + "'maxParticipants':1,", member(alice, "'mayJoin':false,"), member(bob));
    alice.register();
    lab.put(
        "users/" + alice.name,
        "{" + without("allow-chat-group-call") + "'maxAffiliations':0,'maxGroupCalls':0}");
    assertThat(alice.ask(chat(alice, group), 403).warning()).startsWith("108 ");
    lab.put("users/" + alice.name, "{'maxAffiliations':0,'maxGroupCalls':0}");
    assertThat(alice.ask(chat(alice, group), 486).warning()).startsWith("103 ");
    lab.put("users/" + alice.name, "{'maxAffiliations':0}");
    assertThat(alice.ask(chat(alice, group), 486).warning()).startsWith("102 ");
    lab.put("users/" + alice.name, "{}");
    assertThat(
            alice
                .ask(chat(alice, group).set("Contact", alice.contact() + ";isfocus"), 403)
                .warning())
        .contains("isfocus");
    assertThat(alice.ask(chat(alice, group).add("Resource-Priority", "mcpttp.15"), 403).warning())
        .contains("Resource-Priority");
    assertThat(alice.ask(chat(alice, group), 403).warning()).startsWith("106 ");
    putGroup(group, CHAT + "'maxParticipants':1,", member(alice), member(bob));
    join(bob.register());
    assertThat(alice.ask(chat(alice, group), 486).warning()).startsWith("122 ");
    assertThat(lab.get("groups/" + group + "/affiliations")).doesNotContain(alice.id);
    dissolve(bob);
  }

  @Test
  void anEmergencyInvitesThoseWhoHaveNotJoined() {
    team(CHAT, alice, bob, carol);
    join(bob);
    Call call = join(alice, EMERGENCY);
    invited(bob, "mcpttp.15", "emergency=true alert=false");
    Call invited = invited(carol, "mcpttp.15", "emergency=true alert=false");
    assertThat(invited.fromServer.element("session-type")).isEqualTo("chat");
    assertThat(invited.fromServer.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    invited.hangUp();

    change(alice, call, 200, NO_EMERGENCY);
    invited(bob, "mcpttp.0", "emergency=false");
    told(carol, "MESSAGE", "emergency=false");
    change(alice, call, 200, PERIL);
    invited(bob, "mcpttp.8", "imminentperil=true");
    invited(carol, "mcpttp.8", "imminentperil=true");
    dissolve(alice, bob, carol);
  }

  @Test
  void aWrongResourcePriorityIsCorrectedBeforeTheAnswer() {
    team(CHAT, alice);
    Sip invite = alice.link.send(chat(alice, group, EMERGENCY).set("Supported", "timer, 100rel"));
    Call call = corrected(invite, null, "mcpttp.15");

    Sip cancel =
        reinvite(alice, call, "mc_queueing", NO_EMERGENCY).set("Supported", "timer, 100rel");
    corrected(alice.link.send(cancel.add("Resource-Priority", "mcpttp.15")), call, "mcpttp.0");

    Sip right = reinvite(alice, call, "mc_queueing", PERIL).set("Supported", "timer, 100rel");
    Sip ok = alice.ask(right.add("Resource-Priority", "mcpttp.8"), 200);
    assertThat(ok.body()).contains("m=audio");
    call.ack(ok);
    call.hangUp();
  }

  @Test
  void oneWhoIsAloneUpgradesAndTalksWhileOthersAreInvited() {
    team(CHAT, alice, bob);
    Call call = join(alice);
    Sip ok = alice.ask(reinvite(alice, call, Ue.TALK_AT_ONCE, EMERGENCY), 200);
    call.ack(ok);
    assertThat(ok.body()).contains("mc_granted");
    invited(bob, "mcpttp.15", "emergency=true alert=false");
    bob.expect(Floor.TAKEN);
    dissolve(alice, bob);
  }

  @Test
  void aClientThatCancelsItsReinviteIsToldWhatCameOfIt() {
    team(CHAT, alice);
    Call call = join(alice);
    Sip upgrade =
        alice.link.send(reinvite(alice, call, "mc_queueing", EMERGENCY).set("Supported", "100rel"));
    if (alice.link.expect("SIP/2.0 1").status() == 100) {
      alice.link.expect("SIP/2.0 183");
    }
    alice.link.send(Ue.sameTransaction("CANCEL", upgrade));
    List<Sip> answers = List.of(alice.link.next(), alice.link.next(), alice.link.next());
    alice.link.send(Ue.sameTransaction("ACK", upgrade));
    Sip news =
        answers.stream()
            .filter(one -> one.startLine().startsWith("INVITE"))
            .findFirst()
            .orElseThrow();
    assertThat(Urgent.indications(news)).isEqualTo("emergency=true");
    alice.accept(news, alice.acceptance(news));
    call.hangUp();
  }

  private Call corrected(Sip invite, Call existing, String priority) {
    Sip progress = alice.link.expect("SIP/2.0 1");
    progress = progress.status() == 100 ? alice.link.expect("SIP/2.0 183") : progress;
    assertThat(progress.header("Require")).isEqualTo("100rel");
    assertThat(progress.body()).contains("m=audio");
    Call call = existing == null ? Call.outgoing(alice, progress) : existing;
    alice.ask(
        call.request("PRACK").add("RAck", progress.header("RSeq") + " " + invite.header("CSeq")),
        200);
    Sip update = alice.link.expect("UPDATE");
    assertThat(update.header("Resource-Priority")).isEqualTo(priority);
    alice.link.send(alice.acceptance(update));
    Sip ok = alice.outcomeOf(invite);
    assertThat(ok.status()).isEqualTo(200);
    assertThat(ok.body()).isEmpty();
    call.ack(ok);
    return call;
  }
}
