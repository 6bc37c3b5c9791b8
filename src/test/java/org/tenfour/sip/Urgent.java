package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** What the tests of priority calls send and expect. */
final class Urgent {
  static final String EMERGENCY = Bodies.flag("emergency-ind", true);
  static final String NO_EMERGENCY = Bodies.flag("emergency-ind", false);
  static final String PERIL = Bodies.flag("imminentperil-ind", true);
  static final String NO_PERIL = Bodies.flag("imminentperil-ind", false);
  static final String ALERT = Bodies.flag("alert-ind", true);
  static final String NO_ALERT = Bodies.flag("alert-ind", false);
  static final String DISPATCHER = "'permissions':{'allow-cancel-group-emergency':true},";
  static final String INFO_PENDING = "149 SIP INFO request pending";

  private Urgent() {}

  static String without(String permission) {
    return "'permissions':{'" + permission + "':false},";
  }

  static String originatedBy(Ue ue) {
    return Bodies.uri("originated-by", ue.id);
  }

  /** The indications of a message, such as "emergency=true alert=false". */
  static String indications(Sip message) {
    return Stream.of("emergency", "alert", "imminentperil")
        .filter(name -> message.element(name + "-ind") != null)
        .map(name -> name + "=" + message.element(name + "-ind"))
        .collect(Collectors.joining(" "));
  }

  static Sip reinvite(Ue ue, Call call, String floor, String... elements) {
    return call.request("INVITE")
        .add("Supported", "timer")
        .body(Bodies.SDP, ue.sdp(floor), Bodies.INFO, Bodies.info(elements));
  }

  /** A re-INVITE that asks for no floor. Its 200 is acknowledged. */
  static Sip change(Ue ue, Call call, int status, String... elements) {
    Sip response = ue.ask(reinvite(ue, call, "mc_queueing;mc_priority=5", elements), status);
    if (status == 200) {
      call.ack(response);
    }
    return response;
  }

  /**
   * Accepts the server's INVITE or re-INVITE, which must have this priority and these indications.
   */
  static Call invited(Ue ue, String resourcePriority, String indications) {
    Call call = ue.accept();
    assertThat(call.fromServer.header("Resource-Priority")).isEqualTo(resourcePriority);
    assertThat(indications(call.fromServer)).isEqualTo(indications);
    return call;
  }

  /** Accepts a MESSAGE or an INFO, which must have these indications. */
  static Sip told(Ue ue, String method, String indications) {
    Sip message = ue.ok(method);
    assertThat(indications(message)).as("%s", message).isEqualTo(indications);
    return message;
  }

  static Sip message(Ue ue, String group, String... elements) {
    return ue.request("MESSAGE")
        .add("Accept-Contact", "*;" + Ue.ICSI_TAG + ";require;explicit")
        .body(
            Bodies.INFO,
            Bodies.info(
                Bodies.uri("mcptt-request-uri", Lab.id(group)),
                String.join("", elements),
                Bodies.client(ue.clientId)));
  }

  static Sip chat(Ue ue, String group, String... elements) {
    return ue.inviteRequest(group, elements).replace(">prearranged<", ">chat<");
  }

  static void decline(Ue ue, int status) {
    ue.link.send(ue.response(ue.link.expect("INVITE"), status));
    ue.link.expect("ACK");
    // The stack sends the ACK before the call has heard, which could still cancel the invitation.
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(EmbeddedContainer.lab().get("calls"))
                    .doesNotContainPattern("\"invited\":\\[[^]]*" + Pattern.quote(ue.id)));
  }

  /** Sends a request that makes the server send one of its own, which may overtake the 200. */
  static Sip provoke(Ue ue, Sip request, String method) {
    ue.link.send(request);
    Sip first = ue.link.next();
    Sip second = ue.link.next();
    boolean inOrder = first.startLine().startsWith("SIP/2.0");
    assertThat((inOrder ? first : second).status()).isEqualTo(200);
    assertThat((inOrder ? second : first).startLine()).startsWith(method);
    return inOrder ? second : first;
  }
}
