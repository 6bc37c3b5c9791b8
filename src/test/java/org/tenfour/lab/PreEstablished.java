package org.tenfour.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URLEncoder;

/** A lab handset's pre-established session (TS 24.379 8, TS 24.380 8.3). */
public final class PreEstablished {
  public static final int CONNECT = 0x10;
  public static final int DISCONNECT = 0x11;
  public static final int ACKNOWLEDGE = 2;

  public static final int STREAMS = 0;
  public static final int SESSION = 1;
  public static final int WARNING = 2;
  public static final int GROUP = 3;
  public static final int ANSWER_STATE = 4;
  public static final int INVITING = 5;
  public static final int REASON_CODE = 6;
  public static final int REASON_CAUSE = 7;
  public static final int INVITED = 8;

  public static final int ACCEPTED = 0;
  public static final int BUSY = 1;
  public static final int NOT_ACCEPTED = 2;

  public static final String FLOOR = "mc_queueing;mc_priority=5";

  public final Ue ue;
  public final Call dialog;

  /** The MCPTT session identity in the latest Connect. */
  public String call;

  private final int serverPort;
  private boolean left;

  public PreEstablished(Ue ue) {
    this(ue, FLOOR);
  }

  public PreEstablished(Ue ue, String floorParameters) {
    this(ue, request(ue, floorParameters));
  }

  public PreEstablished(Ue ue, Sip invite) {
    this.ue = ue;
    dialog = ue.answered(ue.link.send(invite));
    serverPort = Integer.parseInt(Sip.find(dialog.fromServer.body(), "m=application (\\d+)"));
  }

  public static Sip request(Ue ue, String floorParameters) {
    return ue.request("INVITE")
        .add("Accept-Contact", "*;+g.3gpp.mcptt;require;explicit")
        .add("Supported", "timer")
        .add("Session-Expires", 1800)
        .body(Bodies.SDP, ue.sdp(floorParameters));
  }

  /** A REFER outside the dialog that wants no subscription. */
  public Sip refer(String referTo) {
    Sip ok = dialog.fromServer;
    return ue.request("REFER")
        .uri(dialog.target())
        .add("Refer-To", "<" + referTo + ">")
        .add("Refer-Sub", "false")
        .add("Supported", "norefersub")
        .add(
            "Target-Dialog",
            ok.header("Call-ID")
                + ";local-tag="
                + Sip.find(ok.header("From"), "tag=(.*)")
                + ";remote-tag="
                + Sip.find(ok.header("To"), "tag=(.*)"));
  }

  /**
   * TS 24.379 10.1.2.2.2.1.
   *
   * @param floorParameters null for no SDP
   */
  public Sip refer(String target, String type, String floorParameters, String... elements) {
    String info =
        Bodies.info(
            Bodies.bare("session-type", type),
            String.join("", elements),
            Bodies.client(ue.clientId));
    Sip inner = new Sip("");
    if (floorParameters == null) {
      inner.body(Bodies.INFO, info);
    } else {
      inner.body(Bodies.SDP, ue.sdp(floorParameters), Bodies.INFO, info);
    }
    String entry =
        target
            + "?Accept-Contact="
            + escape("*;+g.3gpp.mcptt;require;explicit")
            + "&amp;Accept-Contact="
            + escape("*;" + Ue.ICSI_TAG + ";require;explicit")
            + "&amp;body="
            + escape(inner.body());
    return refer("cid:list@lab")
        .add("Require", "multiple-refer")
        .add("Content-ID", "<list@lab>")
        .body(Bodies.LISTS, Bodies.list(entry));
  }

  public Sip leaveRequest() {
    return refer(call + ";method=BYE");
  }

  public void leave() {
    ue.ask(leaveRequest(), 200);
    left = true;
  }

  public static String escape(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("%2B", "+");
  }

  /** The next datagram on the control channel must be this message. */
  public Floor expect(int subtype) {
    byte[] packet = ue.floor.receive();
    // A REFER that leaves can overtake the Acknowledge, and the server then withdraws its Connect.
    if (left && subtype == CONNECT && (packet[0] & 0x1F) == DISCONNECT) {
      acknowledge(ACCEPTED);
      packet = ue.floor.receive();
    }
    left = false;
    return read(packet, subtype);
  }

  /** Passes over floor control messages. */
  public Floor await(int subtype) {
    byte[] packet = ue.floor.receive();
    while (packet[11] == 'T') {
      packet = ue.floor.receive();
    }
    return read(packet, subtype);
  }

  public Floor accept() {
    Floor connect = expect(CONNECT);
    acknowledge(ACCEPTED);
    return connect;
  }

  public Floor disconnected() {
    Floor disconnect = await(DISCONNECT);
    acknowledge(ACCEPTED);
    return disconnect;
  }

  public void acknowledge(int reason) {
    byte[] packet = Floor.of(ACKNOWLEDGE).with(REASON_CODE, reason).bytes(ue.ssrc());
    packet[11] = 'C';
    ue.floor.send(packet, serverPort);
  }

  /** The layout is that of floor control, but for the name. */
  private Floor read(byte[] packet, int subtype) {
    assertThat(new String(packet, 8, 4, UTF_8))
        .as("what %s got, of subtype %d", ue.name, packet[0] & 0x1F)
        .isEqualTo("MCPC");
    packet[11] = 'T';
    Floor message = Floor.parse(packet);
    assertThat(message.subtype()).isEqualTo(subtype);
    if (subtype == CONNECT) {
      call = message.text(SESSION).substring(1);
    }
    return message;
  }
}
