package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.UUID;

/** A simulated handset that does only what a test tells it to, one message at a time. */
public final class Ue implements AutoCloseable {
  public static final String PSI = "sip:mcptt@mcptt.example";
  public static final String PASSWORD = "lab-password";
  public static final String FOREVER = "4294967295";
  public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
  public static final String ICSI_TAG =
      "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
  public static final String TALK_AT_ONCE =
      "mc_queueing;mc_priority=15;mc_granted;mc_implicit_request";

  public final String name;
  public final String id;
  public final Link link;
  public final Port voice = new Port("127.0.0.1");
  public final Port floor = new Port("127.0.0.1");
  public String clientId = "urn:uuid:" + UUID.randomUUID();

  /** Where it says that it is. Another address than the real one simulates NAT. */
  public String statedHost = "127.0.0.1";

  private final int ssrc = new Random().nextInt();
  private int serverVoice;
  private int serverFloor;
  private short voiceSequence;

  public Ue(Lab lab, String name, String transport) {
    this.name = name;
    id = Lab.id(name);
    link = new Link(lab, transport);
  }

  public String via() {
    return "SIP/2.0/"
        + link.transport
        + " "
        + statedHost
        + ":"
        + link.localPort()
        + ";branch=z9hG4bK"
        + UUID.randomUUID();
  }

  public String contactUri() {
    return "sip:"
        + name
        + "@"
        + statedHost
        + ":"
        + link.localPort()
        + ";transport="
        + link.transport.toLowerCase();
  }

  public String contact() {
    return "<" + contactUri() + ">;+g.3gpp.mcptt;" + ICSI_TAG;
  }

  /** A request to the participating function, outside any dialog. */
  public Sip request(String method) {
    return new Sip(method + " " + PSI + " SIP/2.0")
        .add("Via", via())
        .add("Max-Forwards", 70)
        .add("From", "<" + id + ">;tag=" + UUID.randomUUID())
        .add("To", "<" + PSI + ">")
        .add("Call-ID", UUID.randomUUID())
        .add("CSeq", "1 " + method)
        .add("Contact", contact())
        .add("P-Preferred-Service", ICSI);
  }

  /** The same request as a new transaction. */
  public Sip again(Sip request) {
    return request
        .copy()
        .set("Via", via())
        .set("CSeq", (request.sequence() + 1) + " " + request.method());
  }

  /** The request again, answering the first of the challenges. */
  public Sip authorised(Sip request, Sip challenge) {
    return again(request)
        .set(
            "Authorization",
            Usim.answer(challenge.header("WWW-Authenticate"), request, name, PASSWORD));
  }

  /**
   * Sends a request and gives its final response, which an INVITE's failure is acknowledged for.
   */
  public Sip ask(Sip request) {
    link.send(request);
    return outcomeOf(request);
  }

  public Sip outcomeOf(Sip request) {
    Sip response = link.expect("SIP/2.0 ");
    while (response.status() < 200) {
      response = link.expect("SIP/2.0 ");
    }
    assertThat(response.header("CSeq")).isEqualTo(request.header("CSeq"));
    if (request.method().equals("INVITE") && response.status() >= 300) {
      link.send(sameTransaction("ACK", request).set("To", response.header("To")));
    }
    return response;
  }

  public Sip ask(Sip request, int status) {
    Sip response = ask(request);
    assertThat(response.status()).as("%s", response).isEqualTo(status);
    return response;
  }

  /** A CANCEL, or the ACK of a failure. */
  public static Sip sameTransaction(String method, Sip invite) {
    Sip request =
        new Sip(invite.startLine().replaceFirst("INVITE", method))
            .add("CSeq", invite.sequence() + " " + method);
    List.of("Via", "Max-Forwards", "From", "To", "Call-ID")
        .forEach(header -> request.add(header, invite.header(header)));
    return request;
  }

  public Sip response(Sip request, int status) {
    return request.response(status, Integer.toHexString(ssrc)).add("Contact", contact());
  }

  /** Expects a request, and answers it with 200. */
  public Sip ok(String method) {
    Sip request = link.expect(method + " ");
    link.send(response(request, 200));
    return request;
  }

  /** Shows that the server has sent nothing else so far. */
  public void expectSilence() {
    ask(request("OPTIONS"), 200);
  }

  public Sip registerRequest() {
    return request("REGISTER")
        .uri("sip:" + Lab.DOMAIN)
        .set("To", "<" + id + ">")
        .add("Expires", 600_000);
  }

  /** Sends the REGISTER, answers its challenge and gives the final response. */
  public Sip register(Sip request) {
    return ask(authorised(request, ask(request, 401)));
  }

  public Ue register() {
    assertThat(register(registerRequest()).status()).isEqualTo(200);
    return this;
  }

  public Sip settingsRequest(String answerMode) {
    return request("PUBLISH")
        .add("Event", "poc-settings")
        .add("Expires", FOREVER)
        .body(
            Bodies.INFO,
            Bodies.info(Bodies.uri("mcptt-request-uri", id), Bodies.client(clientId)),
            Bodies.SETTINGS,
            Bodies.settings(clientId, answerMode));
  }

  public Sip affiliationRequest(String pId, String... groups) {
    return request("PUBLISH")
        .add("Event", "presence")
        .add("Expires", FOREVER)
        .body(
            Bodies.INFO,
            Bodies.info(Bodies.uri("mcptt-request-uri", id)),
            Bodies.PIDF,
            Bodies.pidf(id, clientId, pId, groups));
  }

  public Sip subscribeRequest(String event) {
    return request("SUBSCRIBE")
        .add("Event", event)
        .add("Expires", FOREVER)
        .body(Bodies.INFO, Bodies.info(Bodies.uri("mcptt-request-uri", id)));
  }

  /** Registers, chooses automatic answer, and affiliates. */
  public Ue ready(String... groups) {
    register();
    ask(settingsRequest("automatic"), 200);
    ask(affiliationRequest("1", groups), 200);
    return this;
  }

  public String sdp(String floorParameters) {
    return String.join(
        "\r\n",
        "v=0",
        "o=- 1 1 IN IP4 " + statedHost,
        "s=-",
        "c=IN IP4 " + statedHost,
        "t=0 0",
        "m=audio " + voice.number() + " RTP/AVP 96",
        "i=speech",
        "a=rtpmap:96 AMR-WB/16000",
        "a=fmtp:96 octet-align=1",
        "m=application " + floor.number() + " udp MCPTT",
        "a=fmtp:MCPTT " + floorParameters,
        "");
  }

  /** TS 24.379 10.1.1.2.1.1, with an implicit floor request and any further mcptt-info. */
  public Sip inviteRequest(String group, String... elements) {
    String info =
        Bodies.info(
            Bodies.bare("session-type", "prearranged"),
            Bodies.uri("mcptt-request-uri", Lab.id(group)),
            String.join("", elements),
            Bodies.client(clientId));
    return request("INVITE")
        .add("Accept-Contact", "*;+g.3gpp.mcptt;require;explicit")
        .add("Accept-Contact", "*;" + ICSI_TAG + ";require;explicit")
        .add("Supported", "timer")
        .add("Session-Expires", 1800)
        .body(Bodies.SDP, sdp(TALK_AT_ONCE), Bodies.INFO, info);
  }

  /** Expects the 200 to its INVITE, and acknowledges it. */
  public Call answered(Sip invite) {
    Sip ok = outcomeOf(invite);
    assertThat(ok.status()).as("%s", ok).isEqualTo(200);
    Call call = Call.outgoing(this, ok);
    call.ack(ok);
    useMediaOf(ok);
    return call;
  }

  public Sip acceptance(Sip invite) {
    return response(invite, 200)
        .add("Require", "timer")
        .add("Session-Expires", "1800;refresher=uas")
        .body(Bodies.SDP, sdp(Sip.find(invite.body(), "a=fmtp:MCPTT (.*)")));
  }

  /** Accepts the server's INVITE, and expects the ACK. */
  public Call accept(Sip invite, Sip acceptance) {
    useMediaOf(invite);
    link.send(acceptance);
    link.expect("ACK ");
    return Call.incoming(this, invite, acceptance);
  }

  public Call accept() {
    Sip invite = link.expect("INVITE ");
    return accept(invite, acceptance(invite));
  }

  public void useMediaOf(Sip message) {
    serverVoice = Integer.parseInt(Sip.find(message.body(), "m=audio (\\d+)"));
    serverFloor = Integer.parseInt(Sip.find(message.body(), "m=application (\\d+)"));
  }

  public int ssrc() {
    return ssrc;
  }

  public int serverVoicePort() {
    return serverVoice;
  }

  public void send(Floor message) {
    floor.send(message.bytes(ssrc), serverFloor);
  }

  /** The next floor control message must be this one. */
  public Floor expect(int subtype) {
    Floor message = Floor.parse(floor.receive());
    assertThat(message.subtype())
        .as("the subtype of the floor message to " + name)
        .isEqualTo(subtype);
    return message;
  }

  /** Passes over other floor control messages, such as repeats of Floor Idle. */
  public Floor await(int subtype) {
    Floor message = Floor.parse(floor.receive());
    while ((message.subtype() & ~Floor.WITH_ACK) != subtype) {
      message = Floor.parse(floor.receive());
    }
    return message;
  }

  /** Sends one octet-aligned frame of 12.65 kbit/s, and gives the packet. */
  public byte[] speak() {
    byte[] speech = new byte[32];
    new Random(voiceSequence).nextBytes(speech);
    speech[31] &= (byte) 0xF8;
    byte[] packet =
        ByteBuffer.allocate(46)
            .put((byte) 0x80)
            .put((byte) 96)
            .putShort(++voiceSequence)
            .putInt(voiceSequence * 320)
            .putInt(ssrc)
            .put((byte) 0xF0)
            .put((byte) 0x14)
            .put(speech)
            .array();
    voice.send(packet, serverVoice);
    return packet;
  }

  /** Speaks a frame, which must be the next that each listener gets. */
  public void isHeardBy(Ue... listeners) {
    byte[] packet = speak();
    for (Ue listener : listeners) {
      assertThat(listener.voice.receive())
          .as("what %s hears of %s", listener.name, name)
          .isEqualTo(packet);
    }
  }

  @Override
  public void close() {
    voice.close();
    floor.close();
    try {
      link.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
