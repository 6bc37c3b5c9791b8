package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** The messages of private calls, for lab handsets. */
final class Privately {
  static final String TO_ALIAS = Bodies.bare("call-to-functional-alias-ind", true);
  static final String KEYS = "a=key-mgmt:mikey AQAFgM0XflABAAAAAAAAAAAAAAsAyO==\r\n";

  private Privately() {}

  /** Registers, and answers "automatic" or "manual". */
  static Ue on(Ue ue, String answerMode) {
    ue.register().ask(ue.settingsRequest(answerMode), 200);
    return ue;
  }

  static String list(String... users) {
    return Bodies.list(String.join("\"/><entry uri=\"", users));
  }

  /** TS 24.379 11.1.1.2.1.1, with an implicit floor request. */
  static Sip invite(Ue caller, String target, String... elements) {
    return request(caller, "private", caller.sdp(Ue.TALK_AT_ONCE), list(target), elements);
  }

  static Sip request(Ue caller, String type, String sdp, String list, String... elements) {
    return caller
        .inviteRequest("unused")
        .body(
            Bodies.SDP, sdp,
            Bodies.INFO, Bodies.info(Bodies.bare("session-type", type), String.join("", elements)),
            Bodies.LISTS, list);
  }

  /** The caller has the floor. Gives the dialogs of the caller and the called. */
  static List<Call> connect(Sip invite, Ue caller, Ue called) {
    caller.link.send(invite);
    Call incoming = called.accept();
    called.expect(Floor.TAKEN);
    return List.of(caller.answered(invite), incoming);
  }

  static void refused(Ue caller, Sip invite, int status, String warning) {
    assertThat(caller.ask(invite, status).warning()).startsWith(warning);
  }

  static String fullDuplex(Ue ue) {
    return ue.sdp("").replaceAll("(?s)m=application.*", "");
  }

  /** Takes the voice port from an SDP that must have no floor control. */
  static void useVoiceOf(Ue ue, Sip message) {
    assertThat(message.body()).doesNotContainPattern("m=application [1-9]");
    ue.useMediaOf(message.copy().replace("m=audio", "m=application 0\r\nm=audio"));
  }

  /** Expects the INVITE, and rings. */
  static Sip rings(Ue ue) {
    Sip offer = ue.link.expect("INVITE");
    ue.link.send(ue.response(offer, 180));
    return offer;
  }

  static void reject(Ue ue, Sip response) {
    ue.link.send(response);
    ue.link.expect("ACK");
  }

  static void cancelled(Ue ue, Sip offer) {
    ue.ok("CANCEL");
    reject(ue, ue.response(offer, 487));
  }

  /** The status and the warning. */
  static String outcome(Sip response) {
    return response.status() + " " + response.warning();
  }

  static String extensions(String... elements) {
    return Bodies.bare("anyExt", String.join("", elements));
  }
}
