package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/**
 * A gateway that sends and takes G.711 in RTP, with no signalling. Either end may be a multicast
 * group.
 *
 * @param networkInterface for multicast, by name or address
 * @param ttl of multicast packets
 */
public record RtpGateway(UdpEnds ends, RtpAudio audio, String networkInterface, int ttl)
    implements Gateway {
  static final String TYPE = "rtp";

  static RtpGateway read(Fields fields) {
    UdpEnds ends = UdpEnds.read(fields, 5004, 5006);
    if (!RtpAudio.isMulticast(ends.listen())) {
      ends = ends.requireApart(fields);
    } else if (fields.text("peer").isEmpty()) {
      ends = new UdpEnds(ends.listen(), ends.listen(), ends.anyPeerPort());
    }
    RtpAudio audio = RtpAudio.read(fields, "packets");
    if (RtpAudio.isMulticast(ends.peer()) && audio.sources().isEmpty()) {
      throw fields.invalid("sources", "must list the hosts that may talk in the multicast group");
    }
    String networkInterface = fields.text("interface").orElse("127.0.0.1");
    if (!networkInterface.matches("[\\w.:@-]{1,64}")) {
      throw fields.invalid("interface", "expected the name or the address of a network interface");
    }
    return new RtpGateway(ends, audio, networkInterface, fields.number("ttl", 0, 255).orElse(1));
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public void write(ObjectNode json) {
    ends.write(json);
    audio.write(json);
    json.put("interface", networkInterface).put("ttl", ttl);
  }

  @Override
  public Optional<SocketName> port() {
    return Optional.of(ends.listen());
  }
}
