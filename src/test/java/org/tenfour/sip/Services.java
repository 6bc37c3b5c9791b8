package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import org.tenfour.lab.Bodies;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** The messages of the services on private calls, for lab handsets and partners. */
final class Services {
  static final String CALL_BACK = "private-call-call-back";
  static final String CANCEL = "private-call-call-back-cancel";
  static final String REMOTE = "remotely-initiated-private-call";
  static final String TRANSFER = "transfer-private-call";
  static final String FORWARD = "forward-private-call";

  private Services() {}

  static String may(String... permissions) {
    return "'permissions':{'allow-" + String.join("':true,'allow-", permissions) + "':true},";
  }

  /** Pairs of name and text. */
  static String ext(String... pairs) {
    StringBuilder all = new StringBuilder();
    for (int i = 0; i < pairs.length; i += 2) {
      all.append(Bodies.bare(pairs[i], pairs[i + 1]));
    }
    return Bodies.bare("anyExt", all);
  }

  static String request(String service, String... pairs) {
    return ext(pairs)
        .replace("<anyExt>", "<anyExt>" + Bodies.bare("request-type", service + "-request"));
  }

  static String response(String service, String... pairs) {
    return ext(pairs)
        .replace("<anyExt>", "<anyExt>" + Bodies.bare("response-type", service + "-response"));
  }

  static String called(String user) {
    return Bodies.uri("mcptt-called-party-id", user);
  }

  static Sip message(Ue from, String to, String... elements) {
    return from.request("MESSAGE")
        .add("Accept-Contact", "*;" + Ue.ICSI_TAG + ";require;explicit")
        .body(Bodies.INFO, Bodies.info(elements), Bodies.LISTS, Bodies.list(to));
  }

  /** For the server's terminating function. */
  static Sip message(PartnerSystem partner, String from, String to, String... elements) {
    return partner
        .forMcptt("MESSAGE", PartnerSystem.SERVER_TERMINATING)
        .body(
            Bodies.INFO,
            Bodies.info(
                Bodies.uri("mcptt-request-uri", to),
                Bodies.uri("mcptt-calling-user-id", from),
                String.join("", elements)));
  }

  /** One sends, the other takes it, and the first gets 200. Gives what the other has got. */
  static Sip pass(Ue from, Ue to, String... elements) {
    Sip sent = from.link.send(message(from, to.id, elements));
    Sip got = to.ok("MESSAGE");
    assertThat(from.outcomeOf(sent).status()).isEqualTo(200);
    assertThat(got.element("mcptt-calling-user-id")).isEqualTo(from.id);
    assertThat(got.element("mcptt-request-uri")).isEqualTo(to.id);
    return got;
  }

  static Sip pass(PartnerSystem partner, Sip message, Ue to) {
    partner.send(message);
    Sip got = to.ok("MESSAGE");
    assertThat(partner.outcomeOf(message).status()).isEqualTo(200);
    return got;
  }

  /** Takes the MESSAGE for a partner's user. */
  static Sip take(PartnerSystem partner, int status) {
    Sip got = partner.await("MESSAGE " + partner.terminating + " ");
    partner.send(partner.response(got, status));
    return got;
  }
}
