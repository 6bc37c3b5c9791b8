package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** Group dynamic data: TS 29.379 9.2.1.3.9 and 9.2.1.3.10. */
@ArquillianTest
class GroupDataTest extends InContainer {
  private static final String CALL = "//pidf:presence/pidf:additionalData/@pidf:groupCallOngoing";
  private static final String AFFILIATED =
      "//pidf:presence/pidf:tuple/pidf:status/pidf:affiliation/@pidf:client";

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void tellsWhoIsAffiliatedUntilTheWatcherMayNoLongerLook() {
    Ue alice = user("alice");
    Ue desk = user("desk").register();
    putGroup(group, "", member(alice), member(desk));
    desk.ask(request(desk, group, AFFILIATED), 200);
    assertThat(Coalesced.notification(lab, desk).body())
        .contains("entity=\"" + Lab.id(group))
        .doesNotContain("tuple", "groupCallOngoing");

    alice.ready(group);
    assertThat(Coalesced.notification(lab, desk).body())
        .contains("<tuple id=\"" + alice.id, "client=\"" + alice.clientId + "\" expires=\"");
    Ue radio = handset(alice.name, "UDP").ready(group);
    assertThat(Coalesced.notification(lab, desk).body()).contains(alice.clientId, radio.clientId);
    alice.ask(alice.affiliationRequest("2"), 200);
    assertThat(Coalesced.notification(lab, desk).body())
        .contains(radio.clientId)
        .doesNotContain(alice.clientId);
    radio.ask(radio.affiliationRequest("2"), 200);
    assertThat(Coalesced.notification(lab, desk).body()).doesNotContain(alice.id);

    putGroup(group, "", member(alice), member(desk, "'mayWatch':false,"));
    assertThat(Coalesced.notification(lab, desk).header("Subscription-State"))
        .isEqualTo("terminated;reason=rejected");
  }

  @Test
  void tellsWhetherACallIsOngoingAndNothingThatWasNotAskedFor() throws Exception {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Ue desk = user("desk").register();
    putGroup(group, "", member(alice), member(bob), member(desk));
    desk.ask(request(desk, group, CALL), 200);
    assertThat(Coalesced.notification(lab, desk).body()).contains("groupCallOngoing=\"false\"");

    List<Call> calls = call(alice.ready(group), bob.ready(group));
    Sip ongoing = Coalesced.notification(lab, desk);
    assertThat(ongoing.body()).contains("groupCallOngoing=\"true\"").doesNotContain("tuple");
    calls.get(0).hangUp();
    bob.ok("BYE");
    assertThat(Coalesced.notification(lab, desk).body()).contains("groupCallOngoing=\"false\"");
    lab.delete("groups/" + group);
    assertThat(Coalesced.notification(lab, desk).header("Subscription-State"))
        .startsWith("terminated");
    Xmllint.assertValid(1, ongoing);
  }

  @Test
  void tellsOfTheTemporaryGroupAndOfItsBroadcast() throws Exception {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Ue desk = user("desk").register();
    String patch = unique("incident");
    putGroup(group, "", member(alice), member(desk));
    putGroup(patch + "-b", "", member(bob));
    alice.ready(group);
    bob.ready(patch + "-b");
    String data = "//pidf:presence/pidf:additionalData/@pidf:";
    desk.ask(request(desk, group, data + "groupRegroupAlias", data + "groupBroadcastAlias"), 200);
    assertThat(desk.ok("NOTIFY").body()).doesNotContain("additionalData");
    lab.put(
        "groups/" + patch,
        "{'constituents':['%s','%s']}".formatted(Lab.id(group), Lab.id(patch + "-b")));
    assertThat(Coalesced.notification(lab, desk).body())
        .contains("groupRegroupAlias=\"" + Lab.id(patch) + "\"")
        .doesNotContain("groupBroadcastAlias", "groupCallOngoing");

    Sip invite = bob.link.send(bob.inviteRequest(patch, Bodies.bare("broadcast-ind", true)));
    alice.accept();
    Call call = bob.answered(invite);
    Sip during = Coalesced.notification(lab, desk);
    assertThat(during.body()).contains("groupBroadcastAlias=\"" + Lab.id(patch) + "\"");
    call.hangUp();
    alice.ok("BYE");
    assertThat(Coalesced.notification(lab, desk).body())
        .contains("groupRegroupAlias")
        .doesNotContain("groupBroadcastAlias");
    lab.delete("groups/" + patch);
    assertThat(Coalesced.notification(lab, desk).body()).doesNotContain("additionalData");
    lab.delete("groups/" + group);
    Coalesced.notification(lab, desk);
    Xmllint.assertValid(1, during);
  }

  @Test
  void showsTheAliasesOfThoseAffiliated() {
    Ue alice = user("alice");
    Ue desk = user("desk").register();
    putGroup(group, "", member(alice), member(desk));
    String chief = unique("chief");
    lab.put("functional-aliases/" + chief, "{'users':['" + alice.id + "']}");
    alice.ready(group);
    desk.ask(request(desk, group, AFFILIATED), 200);
    assertThat(desk.ok("NOTIFY").body()).contains(alice.id).doesNotContain(chief);

    alice.ask(FunctionalAliasTest.activation(alice, chief), 200);
    assertThat(Coalesced.notification(lab, desk).body())
        .contains("functionalAliasID=\"" + Lab.id(chief));
    lab.delete("functional-aliases/" + chief);
    assertThat(Coalesced.notification(lab, desk).body()).contains(alice.id).doesNotContain(chief);

    lab.delete("groups/" + group);
    Coalesced.notification(lab, desk);
  }

  @ParameterizedTest
  @CsvSource({"emergency-ind,mcpttp.15,emergency", "imminentperil-ind,mcpttp.8,in-peril"})
  void tellsOfTheGroupsStatusWhichOutlastsTheCall(String indication, String priority, String status)
      throws Exception {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Ue desk = user("desk").register();
    putGroup(group, "", member(alice), member(bob), member(desk));
    desk.ask(request(desk, group, "//pidf:presence/pidf:groupStatus/@pidf:ModifiedBy"), 200);
    assertThat(desk.ok("NOTIFY").body()).doesNotContain("groupStatus");

    Sip invite =
        alice
            .inviteRequest(group, Bodies.flag(indication, true))
            .add("Resource-Priority", priority);
    call(invite, alice.ready(group), bob.ready(group)).get(0).hangUp();
    bob.ok("BYE");
    Sip declared = Coalesced.notification(lab, desk);
    assertThat(declared.body())
        .contains("groupStatus ModifiedBy=\"" + alice.id + "\">" + status + "<")
        .doesNotContain("tuple", "groupCallOngoing");

    lab.delete("groups/" + group + "/emergency");
    alice.ok("MESSAGE");
    bob.ok("MESSAGE");
    assertThat(Coalesced.notification(lab, desk).body()).doesNotContain("groupStatus");
    lab.delete("groups/" + group);
    Coalesced.notification(lab, desk);
    Xmllint.assertValid(1, declared);
  }

  @Test
  void givesEverythingToAFetchThatNamesNoItemOrHasNoFilter() {
    Ue alice = user("alice");
    team("", alice);
    Sip unfiltered = alice.subscribeRequest("presence").replace(alice.id, Lab.id(group));
    for (Sip fetch : List.of(request(alice, group), unfiltered)) {
      alice.ask(fetch.set("Expires", 0), 200);
      Sip notify = alice.ok("NOTIFY");
      assertThat(notify.header("Subscription-State")).startsWith("terminated");
      assertThat(notify.body()).contains(alice.clientId, "groupCallOngoing");
    }
  }

  @Test
  void refusesAsTheClauseSays() {
    Ue alice = user("alice").register();
    Ue barred = user("barred").register();
    Ue stranger = user("stranger").register();
    putGroup(group, "", member(alice), member(barred, "'mayWatch':false,"));

    assertThat(alice.ask(request(alice, group).set("Expires", 3600), 423).header("Min-Expires"))
        .isEqualTo(Ue.FOREVER);
    alice.ask(request(alice, group).remove("Expires"), 423);
    alice.ask(request(alice, "no-such-group"), 403);
    alice.ask(request(alice, group).replace(">sip:" + group, ">sip:other"), 400);
    barred.ask(request(barred, group), 403);
    stranger.ask(request(stranger, group), 403);
  }

  @Test
  void sendsAGroupThatFitsNoDatagramOverAConnectionOnly() {
    List<Ue> users = Stream.generate(() -> userOn("TCP", "many").register()).limit(12).toList();
    putGroup(group, "", users.stream().map(InContainer::member).toArray(String[]::new));
    for (Ue ue : users) {
      for (int client = 0; client < 16; client++) {
        ue.clientId = client + "-".repeat(250);
        ue.ask(ue.affiliationRequest("1", group), 200);
      }
    }
    Ue onTcp = users.get(0);
    Ue onUdp = handset(onTcp.name, "UDP").register();

    assertThat(onUdp.ask(request(onUdp, group), 403).warning()).contains("too large for UDP");
    onTcp.ask(request(onTcp, group).set("Expires", 0), 200);
    assertThat(onTcp.ok("NOTIFY").body()).hasSizeGreaterThan(60_000).endsWith("</presence>\r\n");
  }

  private static Sip request(Ue ue, String name, String... items) {
    String includes =
        Stream.concat(
                Stream.of("//pidf:presence[@entity=\"" + Lab.id(name) + "\"]"), Stream.of(items))
            .map(path -> Bodies.bare("include", path))
            .collect(Collectors.joining());
    return ue.subscribeRequest("presence")
        .body(
            Bodies.INFO,
            Bodies.info(Bodies.uri("mcptt-request-uri", Lab.id(name))),
            "application/simple-filter+xml",
            "<filter-set xmlns=\"urn:ietf:params:xml:ns:simple-filter\"><filter id=\"1\">"
                + Bodies.bare("what", includes)
                + "</filter></filter-set>");
  }
}
