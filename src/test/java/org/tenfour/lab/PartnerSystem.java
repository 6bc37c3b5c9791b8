package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import org.tenfour.ServerProcess;

/**
 * A simulated partner. It answers probes by itself, and otherwise does only what a test tells it
 * to, one message at a time. Get one from {@link InContainer#partner}.
 */
public final class PartnerSystem implements AutoCloseable {
  /** The service identities of the server under test. */
  public static final String SERVER_CONTROLLING = Lab.id("mcptt-ctrl");

  public static final String SERVER_TERMINATING = Lab.id("mcptt-term");

  public final String domain;
  public final String transport;
  public final String controlling;
  public final String terminating;
  public final int port = ServerProcess.freePort();

  /** The status with which it answers probes; 0 for none. */
  public volatile int probeAnswer = 200;

  private final Lab lab;
  private final SSLContext tls;
  private final BlockingQueue<Sip> received = new LinkedBlockingQueue<>();
  private final Set<String> seen = ConcurrentHashMap.newKeySet();
  private final Map<String, Endpoint.Way> waysBack = new ConcurrentHashMap<>();
  private final AtomicInteger probes = new AtomicInteger();
  private final List<Ue> media = new ArrayList<>();
  private volatile String start;
  private Endpoint endpoint;

  /** Listens, and is not yet known to the server. The context is null except on TLS. */
  public PartnerSystem(Lab lab, String domain, String transport, SSLContext tls) {
    this.lab = lab;
    this.domain = domain;
    this.transport = transport;
    this.tls = tls;
    controlling = id("mcptt-ctrl");
    terminating = id("mcptt-term");
    start();
  }

  /** A user or group of this partner. */
  public String id(String name) {
    return "sip:" + name + "@" + domain;
  }

  public String address() {
    return "sip:127.0.0.1:" + port + ";transport=" + transport.toLowerCase(Locale.ROOT);
  }

  /** Makes it known to the server. The fields are JSON, each ending in a comma. */
  public PartnerSystem enrol(String... fields) {
    lab.put("partners/" + domain, "{" + String.join("", fields) + "'address':'" + address() + "'}");
    return this;
  }

  /** Waits until the server's API shows this state, and gives the entry. */
  public String awaitState(String state) {
    return Lab.eventually()
        .until(
            () -> lab.get("partners/" + domain),
            json -> json.contains("\"state\":\"" + state + "\""));
  }

  /** Comes back after {@link #stop}, on the same port, as a system that has restarted. */
  public void start() {
    start = UUID.randomUUID().toString();
    io(() -> endpoint = new Endpoint(lab, transport, port, tls, this::receive));
  }

  public void stop() {
    io(endpoint::close);
  }

  public void dropConnections() {
    io(endpoint::dropConnections);
  }

  public int connections() {
    return endpoint.connections();
  }

  /** How many probes have come. */
  public int probes() {
    return probes.get();
  }

  /** Probes the server, which so learns that it is up, or has restarted. */
  public Sip probe() {
    return ask(request("OPTIONS", SERVER_CONTROLLING).add("Tenfour-Start", start));
  }

  /** Voice and floor ports for one leg: a handset whose SIP side is left unused. */
  public Ue media(String name) {
    Ue ports = new Ue(lab, name, "UDP");
    media.add(ports);
    return ports;
  }

  public String via() {
    return "SIP/2.0/" + transport + " 127.0.0.1:" + port + ";branch=z9hG4bK" + UUID.randomUUID();
  }

  /** In its domain, which no DNS knows. */
  public String contact() {
    return "<" + controlling + ";gr=lab>;+g.3gpp.mcptt;" + Ue.ICSI_TAG;
  }

  /** A request outside any dialog, from its controlling identity. */
  public Sip request(String method, String requestUri) {
    return new Sip(method + " " + requestUri + " SIP/2.0")
        .add("Via", via())
        .add("Max-Forwards", 70)
        .add("From", "<" + controlling + ">;tag=" + UUID.randomUUID())
        .add("To", "<" + requestUri + ">")
        .add("Call-ID", UUID.randomUUID())
        .add("CSeq", "1 " + method)
        .add("Contact", contact())
        .add("P-Asserted-Identity", "<" + controlling + ">")
        .add("P-Asserted-Service", Ue.ICSI);
  }

  /** As {@link #request}, with the feature tags that an INVITE or a MESSAGE needs. */
  public Sip forMcptt(String method, String requestUri) {
    return request(method, requestUri)
        .add("Accept-Contact", "*;+g.3gpp.mcptt;require;explicit")
        .add("Accept-Contact", "*;" + Ue.ICSI_TAG + ";require;explicit");
  }

  /** A request in the dialog that the server's request or response formed. */
  public Sip inDialog(String method, int sequence, Sip fromServer) {
    boolean own = fromServer.startLine().startsWith("SIP/");
    Sip request =
        request(method, Sip.find(fromServer.header("Contact"), "<(.*?)>"))
            .set("From", own ? fromServer.header("From") : response(fromServer, 200).header("To"))
            .set("To", fromServer.header(own ? "To" : "From"))
            .set("Call-ID", fromServer.header("Call-ID"))
            .set("CSeq", sequence + " " + method);
    fromServer.headers("Record-Route").forEach(route -> request.add("Route", route));
    return request;
  }

  /** Acknowledges the 200 to its INVITE. */
  public void ack(Sip ok) {
    send(inDialog("ACK", ok.sequence(), ok));
  }

  public Sip response(Sip request, int status) {
    return request.response(status, "partner").add("Contact", contact());
  }

  /** A response goes the way that its request came. */
  public Sip send(Sip message) {
    Endpoint.Way way =
        message.startLine().startsWith("SIP/")
            ? waysBack.get(message.header("Via"))
            : endpoint::send;
    io(() -> way.write(message.bytes()));
    return message;
  }

  /** The next message that is neither a probe nor a retransmission. */
  public Sip next() {
    try {
      Sip message = received.poll(Lab.PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      assertThat(message).as("a message for " + domain).isNotNull();
      return message;
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** As {@link #next}, which must start so. */
  public Sip expect(String start) {
    Sip message = next();
    assertThat(message.startLine()).as("%s", message).startsWith(start);
    return message;
  }

  /** The first message that starts so. Those of other dialogs may come in any order, and stay. */
  public Sip await(String start) {
    return await(start, any -> true);
  }

  public Sip await(String start, Predicate<Sip> such) {
    Sip message =
        Lab.eventually()
            .alias(start + " for " + domain)
            .until(
                () ->
                    received.stream()
                        .filter(one -> one.startLine().startsWith(start))
                        .filter(such)
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();
    received.remove(message);
    return message;
  }

  /** Shows that no message which starts so is waiting. */
  public void expectNo(String start) {
    assertThat(probe().status()).isEqualTo(200);
    assertThat(received).noneMatch(message -> message.startLine().startsWith(start));
  }

  /** Expects a request, and answers it with 200. */
  public Sip ok(String method) {
    Sip request = expect(method + " ");
    send(response(request, 200));
    return request;
  }

  public Sip ask(Sip request) {
    return outcomeOf(send(request));
  }

  public Sip ask(Sip request, int status) {
    Sip response = ask(request);
    assertThat(response.status()).as("%s", response).isEqualTo(status);
    return response;
  }

  /**
   * The final response, which is acknowledged if it refuses an INVITE. Other messages, which may
   * overtake it on another connection, are left for {@link #next}.
   */
  public Sip outcomeOf(Sip request) {
    Predicate<Sip> answers =
        message ->
            message.startLine().startsWith("SIP/")
                && message.header("Call-ID").equals(request.header("Call-ID"))
                && message.header("CSeq").equals(request.header("CSeq"));
    Sip response =
        Lab.eventually()
            .alias("the answer to " + request.startLine())
            .until(
                () ->
                    received.stream()
                        .filter(answers)
                        .filter(one -> one.status() >= 200)
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();
    received.removeIf(answers);
    if (request.method().equals("INVITE") && response.status() >= 300) {
      send(Ue.sameTransaction("ACK", request).set("To", response.header("To")));
    }
    return response;
  }

  /** Shows that the server has sent nothing else so far. */
  public void expectSilence() {
    assertThat(probe().status()).isEqualTo(200);
    assertThat(received).isEmpty();
  }

  private void receive(Sip message, Endpoint.Way way) {
    waysBack.put(message.header("Via"), way);
    boolean isNew =
        seen.add(
            message.startLine()
                + message.header("Via")
                + message.header("CSeq")
                + message.header("RSeq"));
    if (message.startLine().startsWith("OPTIONS ") && message.body().isEmpty()) {
      if (probeAnswer != 0) {
        send(response(message, probeAnswer).add("Tenfour-Start", start));
      }
      probes.addAndGet(isNew ? 1 : 0);
    } else if (isNew) {
      received.add(message);
    }
  }

  private interface Io {
    void run() throws IOException;
  }

  private static void io(Io action) {
    try {
      action.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    lab.forgetPartner(domain);
    stop();
    media.forEach(Ue::close);
  }
}
