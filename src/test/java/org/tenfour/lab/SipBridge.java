package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tenfour.ServerProcess;

/** A radio gateway that speaks plain SIP, one message at a time. It answers BYE by itself. */
public final class SipBridge implements AutoCloseable {
  public final Port audio = new Port("127.0.0.1");
  public final int sipPort = ServerProcess.freePort();
  public final int serverAudio = ServerProcess.freePort();
  private final String transport;
  private final Endpoint endpoint;
  private final BlockingQueue<Sip> received = new LinkedBlockingQueue<>();
  private final Set<String> seen = ConcurrentHashMap.newKeySet();
  private final Map<Sip, Endpoint.Way> ways = new ConcurrentHashMap<>();
  private String local;
  private String remote;
  private Sip formed;
  private int sequence;

  public SipBridge(Lab lab, String transport) {
    this.transport = transport;
    try {
      endpoint = new Endpoint(lab, transport, sipPort, null, this::receive);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The fields of a link to this gateway, each ending in a comma. */
  public String fields() {
    return "'type':'sip','listen':'127.0.0.1:%d','peer':'127.0.0.1:%d','transport':'%s',"
        .formatted(serverAudio, sipPort, transport.toLowerCase(Locale.ROOT));
  }

  public String sdp(String formats, String... attributes) {
    return "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio %d RTP/AVP %s\r\n"
            .formatted(audio.number(), formats)
        + Stream.of(attributes)
            .map(attribute -> "a=" + attribute + "\r\n")
            .collect(Collectors.joining());
  }

  /** The next message that is no retransmission and no 100 must start so. */
  public Sip expect(String start) {
    Lab.eventually().alias(start).until(() -> !received.isEmpty());
    Sip message = received.remove();
    assertThat(message.startLine()).as("%s", message).startsWith(start);
    return message;
  }

  public Sip response(Sip request, int status) {
    return request.response(status, "bridge").add("Contact", contact());
  }

  public void respond(Sip request, Sip response) {
    try {
      ways.get(request).write(response.bytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Answers the server's INVITE, and takes its ACK. */
  public void accept(Sip invite, String sdp) {
    Sip ok = response(invite, 200).body("application/sdp", sdp);
    formed = invite;
    local = ok.header("To");
    remote = invite.header("From");
    respond(invite, ok);
    expect("ACK");
  }

  /** Refuses the server's INVITE. Only over UDP is that acknowledged. */
  public void refuse(Sip invite, Sip response) {
    respond(invite, response);
    if (transport.equals("UDP")) {
      expect("ACK");
    }
  }

  public Sip invite(String user) {
    String uri = "sip:" + user + "@127.0.0.1";
    return head("INVITE", uri, ++sequence)
        .add("From", "<sip:bridge@127.0.0.1>;tag=" + UUID.randomUUID())
        .add("To", "<" + uri + ">")
        .add("Call-ID", UUID.randomUUID());
  }

  /** A request in the latest call. */
  public Sip request(String method) {
    return request(method, ++sequence);
  }

  /** Gives the final response, and acknowledges that of an INVITE. */
  public Sip ask(Sip request, int status) {
    return ask(request, status, null);
  }

  public Sip ask(Sip request, int status, String answerInAck) {
    send(request);
    Sip response = expect("SIP/2.0 " + status);
    if (request.method().equals("INVITE") && status == 200) {
      formed = response;
      local = response.header("From");
      remote = response.header("To");
      Sip ack = request("ACK", request.sequence());
      send(answerInAck == null ? ack : ack.body("application/sdp", answerInAck));
    } else if (request.method().equals("INVITE")) {
      Sip ack =
          new Sip(request.startLine().replace("INVITE", "ACK"))
              .add("Max-Forwards", 70)
              .add("CSeq", request.sequence() + " ACK")
              .add("To", response.header("To"));
      Stream.of("Via", "From", "Call-ID").forEach(name -> ack.add(name, request.header(name)));
      send(ack);
    }
    return response;
  }

  /** As if the gateway had been switched off. */
  public void vanish() throws IOException {
    endpoint.close();
  }

  @Override
  public void close() throws IOException {
    endpoint.close();
    audio.close();
  }

  private Sip request(String method, int number) {
    return head(method, Sip.find(formed.header("Contact"), "<(.*?)>"), number)
        .add("From", local)
        .add("To", remote)
        .add("Call-ID", formed.header("Call-ID"));
  }

  private Sip head(String method, String uri, int number) {
    return new Sip(method + " " + uri + " SIP/2.0")
        .add(
            "Via",
            "SIP/2.0/"
                + transport
                + " 127.0.0.1:"
                + sipPort
                + ";branch=z9hG4bK"
                + UUID.randomUUID())
        .add("Max-Forwards", 70)
        .add("CSeq", number + " " + method)
        .add("Contact", contact());
  }

  private String contact() {
    return "<sip:bridge@127.0.0.1:"
        + sipPort
        + ";transport="
        + transport.toLowerCase(Locale.ROOT)
        + ">";
  }

  private void send(Sip message) {
    try {
      endpoint.send(message.bytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void receive(Sip message, Endpoint.Way way) {
    ways.put(message, way);
    if (message.startLine().startsWith("BYE")) {
      respond(message, message.response(200, "bridge"));
    }
    if (!message.startLine().startsWith("SIP/2.0 100")
        && seen.add(message.startLine() + message.header("Call-ID") + message.header("CSeq"))) {
      received.add(message);
    }
  }
}
