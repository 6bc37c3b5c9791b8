package org.tenfour.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** An S-CSCF that speaks for handsets, whose own SIP sockets stay unused. */
record SimulatedCore(PartnerSystem socket) {
  static final String EDGE = "<sip:pcscf.ims.example;lr>";

  String uri() {
    return socket.address();
  }

  String route() {
    return "<" + uri() + ";lr>";
  }

  /** A third-party REGISTER that embeds these messages. */
  Sip report(String publicId, long expires, Sip... embedded) {
    Sip request =
        socket
            .request("REGISTER", "sip:" + Lab.DOMAIN)
            .remove("P-Asserted-Identity")
            .set("From", "<sip:scscf.ims.example>;tag=core")
            .set("To", "<" + publicId + ">")
            .set("Contact", "<" + uri() + ">")
            .add("Expires", expires);
    String[] parts = new String[2 * embedded.length];
    for (int i = 0; i < embedded.length; i++) {
      parts[2 * i] = "message/sip";
      parts[2 * i + 1] = new String(embedded[i].bytes(), UTF_8);
    }
    return parts.length == 0 ? request : request.body(parts);
  }

  static Sip ownRegister(Ue ue) {
    return ue.registerRequest()
        .set("Contact", ue.contact() + ";+sip.instance=\"<" + ue.clientId + ">\"")
        .body(Bodies.INFO, Bodies.info(Bodies.client(ue.clientId)));
  }

  void register(Ue ue) {
    socket.ask(report(ue.id, 600, ownRegister(ue)), 200);
  }

  /** Chooses automatic answer, and affiliates. */
  void logOn(Ue ue, String... groups) {
    ask(ue, ue.settingsRequest("automatic"), 200);
    ask(ue, ue.affiliationRequest("1", groups), 200);
  }

  /** The request as the core passes it on, with these identities asserted. */
  Sip relayed(Sip request, String... asserted) {
    Sip copy = request.copy().set("Via", socket.via()).add("Via", request.header("Via"));
    List.of(asserted).forEach(value -> copy.add("P-Asserted-Identity", value));
    boolean formsDialog =
        List.of("INVITE", "SUBSCRIBE").contains(copy.method())
            && !copy.header("To").contains("tag=");
    return formsDialog ? copy.add("Record-Route", route()).add("Record-Route", EDGE) : copy;
  }

  Sip ask(Ue sender, Sip request, int status) {
    return socket.ask(relayed(request, "<" + sender.id + ">"), status);
  }

  /** Expects the 200 to a relayed INVITE, and acknowledges it. */
  Call answered(Ue caller, Sip invite) {
    Sip ok = socket.outcomeOf(invite);
    Call call = Call.outgoing(caller, ok);
    caller.useMediaOf(ok);
    socket.send(relayed(call.ackOf(ok)));
    return call;
  }

  /** The handset's 200, with the route that the core and its edge have recorded. */
  void accept(Ue ue, Sip invite, Sip acceptance) {
    Sip ok = acceptance.set("Record-Route", EDGE).add("Record-Route", route());
    invite.headers("Record-Route").forEach(own -> ok.add("Record-Route", own));
    ue.useMediaOf(invite);
    socket.send(ok);
  }

  /** The values of a header, however they are spread over lines. */
  static List<String> values(Sip message, String header) {
    return message.headers(header).stream()
        .flatMap(line -> List.of(line.split(", ?")).stream())
        .toList();
  }
}
