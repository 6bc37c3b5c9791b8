package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** The checks of TS 24.379 10.1.1.3.1.1, 10.1.1.4.2 and 10.1.1.3.2. */
@ArquillianTest
class CallChecksTest extends InContainer {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  private static void refused(Ue caller, Sip invite, int status, String warning) {
    assertThat(caller.ask(invite, status).warning()).contains(warning);
  }

  /** Starts with everything wrong, and mends one thing at a time. */
  @Test
  void checksInTheOrderOfTheClauses() {
    Ue alice = user("alice", "'permissions':{'allow-prearranged-group-call':false},");
    Sip invite =
        alice
            .inviteRequest(group)
            .remove("Accept-Contact")
            .replace("AMR-WB/16000", "AMR/8000")
            .replace(Lab.id(group), "sip:g@far.example");
    refused(alice, invite.uri("sip:unknown@mcptt.example"), 404, "no such public service identity");
    refused(
        alice,
        invite = alice.again(invite).uri("sip:mcptt-ctrl@mcptt.example"),
        403,
        "other servers only");
    Sip challenge = alice.ask(invite = alice.again(invite).uri(Ue.PSI), 401);
    refused(
        alice,
        invite = alice.authorised(invite, challenge),
        404,
        "141 user unknown to the participating function");
    alice.register();
    refused(
        alice,
        invite = alice.again(invite),
        403,
        "109 user not authorised to make prearranged group calls");
    lab.put("users/" + alice.name, "{}");
    refused(alice, invite = alice.again(invite), 488, "AMR-WB");
    refused(
        alice,
        invite = alice.again(invite).replace("AMR/8000", "AMR-WB/16000"),
        404,
        "142 unable to determine the controlling function");
    refused(
        alice,
        alice.again(invite).replace("sip:g@far.example", Lab.id(group)),
        403,
        "Accept-Contact");

    refused(alice, alice.inviteRequest(group), 404, "113 group document does not exist");
    putGroup(group, "'type':'chat','disabled':true,");
    refused(alice, alice.inviteRequest(group), 403, "115 group is disabled");
    putGroup(group, "'type':'chat',");
    refused(alice, alice.inviteRequest(group), 403, "116 user is not part of the MCPTT group");
    putGroup(group, "'type':'chat',", member(alice));
    refused(
        alice,
        alice.inviteRequest(group),
        404,
        "118 the group identity indicated in the request is a chat group");
    putGroup(group, "", member(alice, "'mayInitiate':false,"));
    refused(
        alice,
        alice.inviteRequest(group).replace(">prearranged<", ">chat<"),
        404,
        "117 the group identity indicated in the request is a prearranged group");
    refused(
        alice,
        alice.inviteRequest(group).add("Resource-Priority", "mcpttp.15"),
        403,
        "Resource-Priority");
    refused(alice, alice.inviteRequest(group), 403, "120 user is not affiliated to this group");
    alice.ready(group);
    refused(
        alice,
        alice.inviteRequest(group),
        403,
        "119 user is not authorised to initiate the group call");
    putGroup(group, "", member(alice));
    refused(alice, alice.inviteRequest(group), 480, "no other affiliated member");
  }

  @Test
  void invitesNoClientWhoseSettingsAreUnknown() {
    Ue alice = user("alice");
    Ue bob = user("bob").register();
    putGroup(group, "", member(alice), member(bob));
    alice.ready(group);
    bob.ask(bob.affiliationRequest("1", group), 200);
    refused(
        alice,
        alice.inviteRequest(group),
        480,
        "146 T-PF unable to determine the service settings for the called user");
    bob.expectSilence();
  }

  @Test
  void keepsToN6() {
    Ue alice = user("alice", "'maxGroupCalls':1,");
    Ue bob = user("bob");
    team("", alice, bob);
    var calls = call(bob, alice);
    refused(
        alice,
        alice.inviteRequest("another"),
        486,
        "103 maximum simultaneous MCPTT group calls reached");
    calls.get(1).hangUp();
    refused(alice, alice.inviteRequest("another"), 404, "113 ");
    bob.ok("BYE");
  }

  @Test
  void refusesAJoinerWhoMayNotOrDoesNotFit() {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Ue carol = user("carol");
    team("'maxParticipants':2,", alice, bob, carol);
    assertThat(call(alice, bob).get(0).fromServer.warning()).isEqualTo("122 too many participants");
    refused(carol, carol.inviteRequest(group), 486, "122 too many participants");
    putGroup(
        group,
        "'maxParticipants':2,",
        member(alice),
        member(bob),
        member(carol, "'mayJoin':false,"));
    refused(
        carol,
        carol.inviteRequest(group),
        403,
        "121 user is not authorised to join the group call");
    dissolve(alice, bob);
  }

  @Test
  void namesWhatIsMalformed() {
    Ue alice = user("alice").register();
    refused(alice, alice.inviteRequest(group).replace("</mcpttinfo>", ""), 400, "XML");
    refused(alice, alice.inviteRequest(group).replace("m=audio ", "m=audio x"), 400, "SDP");
    refused(
        alice, alice.inviteRequest(group).set("Content-Type", "multipart/mixed"), 400, "boundary");
    refused(
        alice,
        alice
            .inviteRequest(group)
            .body(Bodies.SDP, alice.sdp(""), Bodies.LISTS, Bodies.list(alice.id)),
        400,
        "mcptt-info");
    refused(
        alice, alice.inviteRequest(group).set("Session-Expires", "long"), 400, "Session-Expires");
    assertThat(
            alice.ask(alice.inviteRequest(group).set("Session-Expires", 30), 422).header("Min-SE"))
        .isEqualTo("90");
  }
}
