package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** What the tests of calls between systems share. */
abstract class BetweenSystems extends InContainer {
  static final String REQUEST =
      Bodies.bare("anyExt", Bodies.bare("request-type", "remotely-initiated-group-call-request"));
  static final String RESPONSE =
      Bodies.bare(
          "anyExt",
          Bodies.bare("response-type", "remotely-initiated-group-call-response")
              + Bodies.bare("remotely-initiated-call-outcome", "success"));
  static final String MAY_ASK = "'permissions':{'allow-request-remote-init-group-call':true},";
  static final String FOREIGN = "a partner speaks only for its own domain";
  static final int FUNCTIONAL_ALIAS = 17;

  final PartnerSystem county = partner("UDP");

  /** Comes before the partner is deleted, which would end whatever call is left. */
  @RegisterExtension
  final AfterEachCallback noMediaIsLeft =
      context ->
          Lab.eventually()
              .untilAsserted(() -> assertThat(lab.gauge("tenfour_media_ports")).isZero());

  /** No probe or hang time falls due when a test skips ahead. */
  static WebArchive application() {
    return EmbeddedContainer.application("partner.probe-interval=24h", "floor.t4=1h");
  }

  static Sip warned(Sip response, String text) {
    return response.add("Warning", "399 county \"" + text + "\"");
  }

  static String alias(String id) {
    return Bodies.bare("anyExt", Bodies.uri("functional-alias-URI", id));
  }

  static Sip listing(Sip message, String user) {
    return message.body(Bodies.INFO, message.body(), Bodies.LISTS, Bodies.list(user));
  }

  /** Takes the server's MESSAGE, and answers it with 200. */
  Sip message(String target) {
    Sip message = county.await("MESSAGE " + target + " ");
    county.send(county.response(message, 200));
    return message;
  }

  Sip acceptMessage(Ue ue) {
    Sip message = ue.ok("MESSAGE");
    assertThat(message.element("mcptt-request-uri")).isEqualTo(ue.id);
    return message;
  }

  void takeDown() {
    county.probeAnswer = 503;
    county.enrol().awaitState("down");
  }
}
