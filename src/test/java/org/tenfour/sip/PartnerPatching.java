package org.tenfour.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** The partner's side of a temporary group. */
abstract class PartnerPatching extends Patching {
  static final int USER_ID = 6;
  static final int TRACK_INFO = 11;
  static final String LINK = "mc_queueing;mc_priority=255";
  static final String FLOOR_REQUEST = "application/vnd.3gpp.mcptt-floor-request+xml";

  /** Can queue, is of type "crew", and has the reference 7. */
  static final byte[] TRACK =
      ByteBuffer.allocate(10)
          .put((byte) 1)
          .put((byte) 4)
          .put("crew".getBytes(UTF_8))
          .putInt(7)
          .array();

  static final String LOCATION = "application/vnd.3gpp.mcptt-location-info+xml";
  static final String REPORT =
      """
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
      <Report ReportType="NonEmergency"><CurrentLocation><CurrentCoordinate>
      <longitude type="Normal"><threebytes>123456</threebytes></longitude>
      <latitude type="Normal"><threebytes>2000</threebytes></latitude>
      </CurrentCoordinate></CurrentLocation></Report></location-info>
      """;

  final PartnerSystem county = partner("TCP");
  final Ue far = county.media("focus");
  final String sheriff = county.id("sheriff");
  final String storm = county.id("storm");
  final String zoe = county.id("zoe");

  /** Our temporary group, of this test's group and the partner's. Gives the lease. */
  Sip patchWithSheriff() {
    team("", alice, bob);
    patch("", Lab.id(group), sheriff);
    return county.ok("OPTIONS");
  }

  void unpatch() {
    lab.delete("groups/" + patch);
    assertThat(county.ok("OPTIONS").header("Expires")).isEqualTo("0");
  }

  Sip acceptance(Sip invite, Ue ports, String... elements) {
    ports.useMediaOf(invite);
    return county
        .response(invite, 200)
        .body(Bodies.SDP, ports.sdp(LINK), Bodies.INFO, Bodies.info(elements));
  }

  Sip accept(Ue ports, String... elements) {
    Sip invite = county.expect("INVITE ");
    county.send(acceptance(invite, ports, elements));
    county.expect("ACK ");
    return invite;
  }

  Sip warned(Sip request, int status, String warning) {
    return county
        .response(request, status)
        .add("Warning", "399 " + county.domain + " \"" + warning + "\"");
  }

  Call aliceCallsBob() {
    return call(alice.inviteRequest(patch), alice, bob).get(0);
  }

  /** The partner's temporary group invites this test's group. */
  Sip fromStorm(String... elements) {
    return county
        .request("INVITE", PartnerSystem.SERVER_CONTROLLING)
        .set("Contact", county.contact() + ";isfocus")
        .add("Accept-Contact", "*;+g.3gpp.mcptt;require;explicit")
        .add("Accept-Contact", "*;" + Ue.ICSI_TAG + ";require;explicit")
        .add("Supported", "timer")
        .add("Recv-Info", "g.3gpp.mcptt-floor-request")
        .body(
            Bodies.SDP,
            far.sdp(LINK),
            Bodies.INFO,
            Bodies.info(
                Bodies.bare("session-type", "prearranged"),
                Bodies.uri("mcptt-request-uri", Lab.id(group)),
                Bodies.uri("mcptt-calling-user-id", zoe),
                Bodies.uri("mcptt-calling-group-id", storm),
                String.join("", elements)));
  }

  Sip established(Sip invite) {
    Sip ok = county.outcomeOf(invite);
    assertThat(ok.status()).as("%s", ok).isEqualTo(200);
    far.useMediaOf(ok);
    county.ack(ok);
    return ok;
  }

  Sip about(String method, String... elements) {
    return county
        .request(method, PartnerSystem.SERVER_CONTROLLING)
        .body(
            Bodies.INFO,
            Bodies.info(Bodies.uri("mcptt-request-uri", Lab.id(group)), String.join("", elements)));
  }

  Sip lease(String temporary, int seconds) {
    return about("OPTIONS", Bodies.uri("mcptt-calling-group-id", temporary))
        .add("Expires", seconds);
  }

  Sip question(Ue user) {
    return about("OPTIONS", Bodies.uri("mcptt-calling-user-id", user.id));
  }
}
