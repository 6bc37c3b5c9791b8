package org.tenfour.client;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.UserAgent;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** What the procedures of one connected client share. All of it belongs to the loop. */
record Line(
    ClientOptions options,
    EventLoop loop,
    Scheduler clock,
    UserAgent agent,
    InetAddress localAddress,
    Consumer<ClientEvent> events) {

  /** The expiry of whatever MCPTT means to last. */
  static final String FOR_EVER = "4294967295";

  /** How long a request that the server owes the client is waited for. */
  static final Duration PATIENCE = Duration.ofSeconds(32);

  private static final String MCPTT_TAG = "+g.3gpp.mcptt";
  private static final String ICSI_TAG =
      "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
  private static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

  String contact() {
    return "<" + agent.contactUri() + ">;" + MCPTT_TAG + ";" + ICSI_TAG;
  }

  /** The same line, on which the user is told nothing. */
  Line silent() {
    return new Line(options, loop, clock, agent, localAddress, event -> {});
  }

  /** A new dialog with the participating function. */
  Dialog dialog() {
    return dialog(options.service().uri());
  }

  Dialog dialog(String target) {
    return Dialog.calling(options.publicId().uri(), target, target);
  }

  /** The mcptt-info of a request about the user's own state. */
  McpttInfo aboutUser() {
    return McpttInfo.EMPTY.with(McpttParam.REQUEST_URI, options.id().uri());
  }

  /** A request for the MCPTT service. */
  SipMessage request(Dialog dialog, String method) {
    return dialog
        .request(method)
        .with("P-Preferred-Service", ICSI)
        .with("P-Preferred-Identity", "<" + options.publicId() + ">");
  }

  /** The 2xx response. Any other fails as the refusal of {@code what}. */
  CompletableFuture<SipMessage> send(String what, Dialog dialog, SipMessage request) {
    return agent
        .send(dialog, request)
        .answer()
        .thenApply(response -> RequestRefusedException.check(what, response));
  }

  /** A MESSAGE to the participating function. */
  CompletableFuture<SipMessage> message(String what, List<Part> parts) {
    Dialog dialog = dialog();
    return send(what, dialog, with(requiringMcptt(request(dialog, "MESSAGE")), parts));
  }

  /** Nobody waits for what the client does by itself, so its failure becomes an event. */
  void unattended(CompletableFuture<?> work) {
    Futures.then(
        work,
        (done, failure) -> {
          if (failure != null && !agent.isClosed()) {
            events.accept(Futures.failed(failure));
          }
        });
  }

  static SipMessage requiringMcptt(SipMessage request) {
    return request
        .with("Accept-Contact", "*;" + MCPTT_TAG + ";require;explicit")
        .with("Accept-Contact", "*;" + ICSI_TAG + ";require;explicit");
  }

  static SipMessage with(SipMessage message, Part... parts) {
    return with(message, List.of(parts));
  }

  static SipMessage with(SipMessage message, List<Part> parts) {
    Body body = Body.of(parts);
    return message.withBody(body.contentType(), body.bytes());
  }

  static boolean says(SipMessage message, String header, String value) {
    return message.value(header).filter(given -> given.value().equalsIgnoreCase(value)).isPresent();
  }

  /** The texts of the Warning headers. */
  static List<String> warnings(SipMessage response) {
    return response.list("Warning").stream()
        .filter(value -> value.contains("\""))
        .map(value -> HeaderValue.unquote(value.substring(value.indexOf('"'))))
        .toList();
  }

  static Body body(SipMessage message) {
    return Body.read(message.header("Content-Type").orElse(null), message.body());
  }
}
