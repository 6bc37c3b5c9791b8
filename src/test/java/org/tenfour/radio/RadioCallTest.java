package org.tenfour.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Port;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.UsrpPeer;
import org.tenfour.lab.Voice;

/** Radios and handsets in one call, over a USRP link. */
@ArquillianTest
class RadioCallTest extends InContainer {
  private static final int ENGINE = 3_100_001;
  private static final int FRAMES = 51;

  private final Ue alice = user("alice", "'displayName':'Alice',");
  private final UsrpPeer gateway = closing(new UsrpPeer());
  private final String link = unique("hilltop");
  private final String engine = unique("engine");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h");
  }

  private void connect(String groupFields, String linkFields) {
    putGroup(group, groupFields, member(alice), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    putLink(linkFields);
  }

  private void putLink(String fields) {
    radioLink(
        link,
        gateway.fields()
            + fields
            + "'talkgroups':[{'talkgroup':9,'group':'%s'}],'units':[{'unit':%d,'user':'%s'}],'handsets':[{'unit':77,'user':'%s'}]"
                .formatted(Lab.id(group), ENGINE, engine, alice.name));
  }

  private Call aliceCalls() {
    return alice.answered(alice.link.send(alice.inviteRequest(group)));
  }

  private void aliceHears(String talker) {
    assertThat(alice.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(Lab.id(talker));
    Voice.assertSame(Voice.narrow(), Voice.hear(alice, FRAMES));
    alice.await(Floor.IDLE);
  }

  private UsrpPeer.Transmission aliceIsHeard() {
    Voice.say(alice, Voice.wide());
    alice.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.IDLE);
    UsrpPeer.Transmission heard = gateway.receive();
    Voice.assertSame(Voice.narrow(), heard.samples());
    return heard;
  }

  private void awaitFault(String fault, int count) {
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(lab.get("radio-links/" + link)).contains("\"" + fault + "\":" + count));
  }

  @Test
  void aRadioStartsACallAndIsHeardFromItsFirstFrameUnderItsOwnName() {
    connect("", "");
    assertThat(lab.get("groups/" + group + "/affiliations"))
        .contains(Lab.id(link))
        .doesNotContain(engine);

    gateway.transmit(ENGINE, 9, Voice.narrow());
    Call call = alice.accept();
    assertThat(call.fromServer.body()).containsPattern("calling-user-id[^/]*" + Lab.id(engine));
    aliceHears(engine);

    alice.send(Floor.request(0));
    alice.await(Floor.GRANTED);
    UsrpPeer.Transmission reply = aliceIsHeard();
    assertThat(List.of(reply.unit(), reply.talkgroup(), reply.name()))
        .containsExactly(77, 9, "Alice");
    call.hangUp();
  }

  @Test
  void aHandsetStartsACallAndAnUnknownRadioAnswersAsTheLink() {
    connect("", "'squelchTailMillis':0,");
    Call call = aliceCalls();
    aliceIsHeard();

    gateway.transmit(42, 9, Voice.narrow());
    aliceHears(link);
    awaitFault("unknown-unit", 1);
    call.hangUp();
  }

  @Test
  void aLostEndFreesTheFloor() {
    connect("", "");
    gateway.speak(Voice.narrow());
    Call call = alice.accept();
    aliceHears(link);
    call.hangUp();
  }

  @Test
  void strangersAndUnknownTalkgroupsAreCountedAndNotHeard() {
    connect("", "");
    try (Port stranger = new Port("127.0.0.1")) {
      stranger.send(gateway.packet(true, 0, new byte[320]), gateway.serverPort);
    }
    gateway.port.send(new byte[40], gateway.serverPort);
    gateway.transmit(ENGINE, 10, Voice.narrow());
    awaitFault("stranger", 1);
    awaitFault("malformed", 1);
    awaitFault("unknown-talkgroup", 1);
    alice.expectSilence();
  }

  @Test
  void theLinkJoinsAChatGroupByItself() {
    connect("'type':'chat',", "");
    Lab.eventually().until(() -> lab.get("radio-links/" + link).contains("\"inCall\":true"));
    Sip invite = alice.inviteRequest(group);
    Call call = alice.answered(alice.link.send(invite.replace("prearranged", "chat")));
    aliceIsHeard();
    call.hangUp();
  }

  @Test
  void aLinkThatIsAddedEntersTheCallAndOneThatIsReplacedRejoinsIt() {
    Ue bob = user("bob");
    putGroup(group, "", member(alice), member(bob), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    bob.ready(group);
    call(alice, bob);
    putLink("");
    Lab.eventually().until(() -> lab.get("radio-links/" + link).contains("\"inCall\":true"));
    putLink("'unit':5,");
    Lab.eventually().until(() -> lab.get("radio-links/" + link).contains("\"inCall\":true"));
    aliceIsHeard();

    lab.delete("radio-links/" + link);
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(lab.get("groups/" + group + "/affiliations") + lab.get("calls"))
                    .doesNotContain(link));
    dissolve(alice, bob);
  }
}
