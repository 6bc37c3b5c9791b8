package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A simulated partner's part in affiliation and subscriptions. Users and groups are whole IDs. */
public final class PartnerPresence {
  public static final String FILTER = "application/simple-filter+xml";
  public static final String ACTIVE = "active;expires=" + Ue.FOREVER;

  private final PartnerSystem partner;
  private final Map<String, Integer> sequences = new ConcurrentHashMap<>();

  public PartnerPresence(PartnerSystem partner) {
    this.partner = partner;
  }

  /** Affiliates the clients of its user to a group of the server's. None withdraws the user. */
  public void affiliate(String user, String group, String... clients) {
    partner.ask(publishRequest(user, group, UUID.randomUUID().toString(), clients), 200);
  }

  /** Has a registered handset affiliate to these groups and no others. */
  public static void want(Ue ue, String... groups) {
    ue.ask(wish(ue, "wish", groups), 200);
  }

  /** A handset's PUBLISH. */
  public static Sip wish(Ue ue, String pId, String... groups) {
    String all =
        Stream.of(groups)
            .map(id -> "<pi:affiliation group=\"" + id + "\"/>")
            .collect(Collectors.joining());
    return ue.affiliationRequest(pId).replace("<status>", "<status>" + all);
  }

  /** Registers a handset and affiliates it to the partner's group. Gives the server's SUBSCRIBE. */
  public Sip admit(Ue ue, String group) {
    want(ue.ready(), group);
    return confirm();
  }

  /**
   * Accepts the server's PUBLISH and SUBSCRIBE, which also follow an implicit affiliation, and
   * confirms the clients. Gives the SUBSCRIBE.
   */
  public Sip confirm() {
    Sip publish = acceptPublish();
    Sip subscribe = acceptSubscribe();
    report(subscribe, null, clientsIn(publish).toArray(String[]::new));
    return subscribe;
  }

  public Sip acceptPublish() {
    Sip publish = partner.expect("PUBLISH ");
    partner.send(
        partner
            .response(publish, 200)
            .add("Expires", publish.header("Expires"))
            .add("SIP-ETag", "tag-" + pIdIn(publish)));
    return publish;
  }

  public Sip acceptSubscribe() {
    Sip subscribe = partner.expect("SUBSCRIBE ");
    partner.send(partner.response(subscribe, 200).add("Expires", subscribe.header("Expires")));
    return subscribe;
  }

  /** Accepts the end of the subscription that this SUBSCRIBE began. */
  public void acceptUnsubscribe(Sip subscribe) {
    Sip last = acceptSubscribe();
    assertThat(last.header("Call-ID")).isEqualTo(subscribe.header("Call-ID"));
    assertThat(last.header("Expires")).isEqualTo("0");
    partner.ask(notifyRequest(subscribe, "terminated;reason=timeout"), 200);
  }

  /** Tells the server which clients of its user are affiliated. The p-id may be null. */
  public void report(Sip subscribe, String pId, String... clients) {
    partner.ask(reportRequest(subscribe, pId, clients), 200);
  }

  public Sip reportRequest(Sip subscribe, String pId, String... clients) {
    return notifyRequest(subscribe, ACTIVE)
        .body(
            Bodies.PIDF,
            pidf(
                subscribe.element("mcptt-calling-user-id"),
                subscribe.element("mcptt-request-uri"),
                pId,
                " expires=\"2160-01-01T00:00:00Z\"",
                clients));
  }

  /** The next NOTIFY in the dialog of the server's SUBSCRIBE, without a body. */
  public Sip notifyRequest(Sip subscribe, String state) {
    return partner
        .inDialog(
            "NOTIFY", sequences.merge(subscribe.header("Call-ID"), 1, Integer::sum), subscribe)
        .add("Event", subscribe.header("Event"))
        .add("Subscription-State", state);
  }

  public Sip publishRequest(String user, String group, String pId, String... clients) {
    return request("PUBLISH", "presence")
        .set("Expires", clients.length == 0 ? "0" : Ue.FOREVER)
        .body(Bodies.INFO, info(user, group), Bodies.PIDF, pidf(user, group, pId, "", clients));
  }

  /** For the affiliation of one of its users. */
  public Sip subscribeRequest(String user, String group) {
    return request("SUBSCRIBE", "presence")
        .add("Accept", Bodies.PIDF)
        .body(
            Bodies.INFO,
            info(user, group),
            FILTER,
            filter("//pidf:presence/pidf:tuple[@id=\"" + user + "\"]"));
  }

  public Sip request(String method, String event) {
    return partner
        .request(method, PartnerSystem.SERVER_CONTROLLING)
        .add("Event", event)
        .add("Expires", Ue.FOREVER);
  }

  public static String info(String user, String group) {
    return Bodies.info(
        Bodies.uri("mcptt-request-uri", group), Bodies.uri("mcptt-calling-user-id", user));
  }

  public static String filter(String path) {
    return "<filter-set xmlns=\"urn:ietf:params:xml:ns:simple-filter\"><ns-bindings>"
        + "<ns-binding prefix=\"pidf\" urn=\"urn:ietf:params:xml:ns:pidf\"/></ns-bindings>"
        + "<filter id=\"1\"><what><include>"
        + path
        + "</include></what></filter></filter-set>";
  }

  public static String pidf(
      String user, String group, String pId, String attributes, String... clients) {
    return "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:pi=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\""
        + group
        + "\"><tuple id=\""
        + user
        + "\"><status>"
        + Stream.of(clients)
            .map(id -> "<pi:affiliation client=\"" + id + "\"" + attributes + "/>")
            .collect(Collectors.joining())
        + "</status></tuple>"
        + (pId == null ? "" : Bodies.bare("pi:p-id", pId))
        + "</presence>";
  }

  public static List<String> clientsIn(Sip message) {
    return Pattern.compile(" client=\"(.*?)\"")
        .matcher(message.body())
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  public static String pIdIn(Sip message) {
    return Sip.find(message.body(), "p-id>(.*?)<");
  }
}
