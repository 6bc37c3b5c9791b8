package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

/** A simulated partner's side of one INVITE dialog, with voice and floor ports of its own. */
public final class PartnerLeg {
  public static final String FLOOR = "mc_queueing;mc_priority=15";

  public final PartnerSystem system;
  public final Ue media;

  /** The first INVITE, whoever sent it. */
  public final Sip invite;

  /** The server's INVITE, or its latest response to the partner's. */
  public Sip fromServer;

  private final String contact;
  private int sequence = 1;

  private PartnerLeg(PartnerSystem system, Ue media, Sip invite, String contact) {
    this.system = system;
    this.media = media;
    this.invite = invite;
    this.contact = contact;
  }

  /** Takes the server's next INVITE. */
  public static PartnerLeg invited(PartnerSystem system) {
    Sip invite = system.await("INVITE ");
    boolean controls = !invite.startLine().contains(system.terminating);
    PartnerLeg leg =
        new PartnerLeg(
            system, system.media("leg"), invite, system.contact() + (controls ? ";isfocus" : ""));
    leg.fromServer = invite;
    leg.media.useMediaOf(invite);
    return leg;
  }

  /** A call of its user to the server's group, with a request for the floor. It is not sent yet. */
  public static PartnerLeg calling(
      PartnerSystem system, String user, String group, String... elements) {
    String from = "<" + system.id(user) + ">";
    PartnerLeg leg =
        starting(
            system,
            PartnerSystem.SERVER_CONTROLLING,
            system.contact(),
            Ue.TALK_AT_ONCE,
            Bodies.uri("mcptt-request-uri", Lab.id(group))
                + Bodies.uri("mcptt-calling-user-id", system.id(user))
                + String.join("", elements));
    leg.invite.set("From", from + ";tag=lab").set("P-Asserted-Identity", from);
    return leg;
  }

  /** Its group's invitation to a user of the server, from its user zoe. It is not sent yet. */
  public static PartnerLeg inviting(
      PartnerSystem system, Ue user, String group, String... elements) {
    return starting(
        system,
        PartnerSystem.SERVER_TERMINATING,
        system.contact() + ";isfocus",
        FLOOR,
        Bodies.uri("mcptt-request-uri", user.id)
            + Bodies.uri("mcptt-calling-user-id", system.id("zoe"))
            + Bodies.uri("mcptt-calling-group-id", system.id(group))
            + String.join("", elements));
  }

  private static PartnerLeg starting(
      PartnerSystem system, String target, String contact, String floor, String elements) {
    Ue media = system.media("leg");
    Sip invite =
        system
            .forMcptt("INVITE", target)
            .set("Contact", contact)
            .add("Supported", "timer, 100rel")
            .add("Session-Expires", 1800)
            .body(
                Bodies.SDP,
                media.sdp(floor),
                Bodies.INFO,
                Bodies.info(Bodies.bare("session-type", "prearranged"), elements));
    return new PartnerLeg(system, media, invite, contact);
  }

  public PartnerLeg send() {
    system.send(invite);
    return this;
  }

  /** Expects the server's reliable 183, and gives it unacknowledged. */
  public Sip progressed() {
    fromServer = expect("SIP/2.0 183");
    assertThat(fromServer.header("Require")).contains("100rel");
    return fromServer;
  }

  public void prack() {
    system.ask(
        request("PRACK").add("RAck", fromServer.header("RSeq") + " " + invite.header("CSeq")), 200);
  }

  /** Expects the 200 to its INVITE, and acknowledges it. */
  public Sip answered() {
    fromServer = system.outcomeOf(invite);
    assertThat(fromServer.status()).as("%s", fromServer).isEqualTo(200);
    media.useMediaOf(fromServer);
    system.ack(fromServer);
    return fromServer;
  }

  public Sip refused(int status) {
    return system.ask(invite, status);
  }

  public void cancel() {
    system.ask(Ue.sameTransaction("CANCEL", invite), 200);
    assertThat(system.outcomeOf(invite).status()).isEqualTo(487);
  }

  public Sip response(Sip request, int status) {
    return system.response(request, status).set("Contact", contact);
  }

  /** A reliable 183 to the server's INVITE. */
  public Sip progress(Sip request) {
    return response(request, 183).add("Require", "100rel").add("RSeq", request.sequence());
  }

  /** Says that the call will be accepted, and takes the PRACK. */
  public void sayUnconfirmed() {
    system.send(progress(invite).add("P-Answer-State", "Unconfirmed"));
    ok("PRACK");
  }

  /** A 200 that agrees to all that the server's INVITE or re-INVITE offers. */
  public Sip acceptance(Sip request) {
    return response(request, 200)
        .add("Require", "timer")
        .add("Session-Expires", "1800;refresher=uas")
        .body(Bodies.SDP, media.sdp(Sip.find(request.body(), "a=fmtp:MCPTT (.*)")));
  }

  /** Sends a final response to an INVITE, and expects the ACK. */
  public PartnerLeg answer(Sip response) {
    system.send(response);
    expect("ACK ");
    return this;
  }

  public PartnerLeg accept() {
    return answer(acceptance(invite));
  }

  /** Accepts the server's re-INVITE, and gives it. */
  public Sip reinvited() {
    Sip request = expect("INVITE ");
    answer(acceptance(request));
    return request;
  }

  public Sip request(String method) {
    return system.inDialog(method, ++sequence, fromServer).set("Contact", contact);
  }

  /** A re-INVITE that asks for no floor. Its 200 is acknowledged. */
  public Sip change(int status, String... elements) {
    Sip response =
        system.ask(
            request("INVITE")
                .add("Supported", "timer")
                .body(Bodies.SDP, media.sdp(FLOOR), Bodies.INFO, Bodies.info(elements)),
            status);
    if (status == 200) {
      system.send(system.inDialog("ACK", sequence, fromServer));
    }
    return response;
  }

  public void hangUp() {
    system.ask(request("BYE"), 200);
  }

  /** The first message of this dialog that starts so. */
  public Sip expect(String start) {
    return system.await(
        start, message -> message.header("Call-ID").equals(invite.header("Call-ID")));
  }

  /** Expects a request, and answers it with 200. */
  public Sip ok(String method) {
    Sip request = expect(method + " ");
    system.send(response(request, 200));
    return request;
  }

  /** Expects the CANCEL of the server's INVITE, and ends that. */
  public void cancelled() {
    ok("CANCEL");
    answer(response(invite, 487));
  }
}
