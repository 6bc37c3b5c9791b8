package org.tenfour.client;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.UserAgent;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;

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

  static final String MCPTT_TAG = "+g.3gpp.mcptt";
  static final String ICSI_TAG = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
  private static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

  String contact() {
    return "<" + agent.contactUri() + ">;" + MCPTT_TAG + ";" + ICSI_TAG;
  }

  /** A new dialog with the participating function. */
  Dialog dialog() {
    String service = options.service().uri();
    return Dialog.calling(options.publicId().uri(), service, service);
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

  static SipMessage with(SipMessage message, Part... parts) {
    Body body = Body.of(parts);
    return message.withBody(body.contentType(), body.bytes());
  }

  static Body body(SipMessage message) {
    return Body.read(message.header("Content-Type").orElse(null), message.body());
  }
}
