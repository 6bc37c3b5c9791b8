package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/**
 * A gateway that speaks USRP, as AllStarLink, DVSwitch and SvxLink do.
 *
 * @param privateCalls it heeds the private flag; one that does not would transmit to everybody
 */
public record UsrpGateway(UdpEnds ends, boolean privateCalls) implements Gateway {
  public static final int LISTEN_PORT = 34_001;
  public static final int PEER_PORT = 32_001;
  static final String TYPE = "usrp";

  public UsrpGateway(UdpEnds ends) {
    this(ends, false);
  }

  static UsrpGateway read(Fields fields) {
    return new UsrpGateway(
        UdpEnds.read(fields, LISTEN_PORT, PEER_PORT).requireApart(fields),
        fields.flag("privateCalls").orElse(false));
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public void write(ObjectNode json) {
    ends.write(json);
    json.put("privateCalls", privateCalls);
  }

  @Override
  public Optional<SocketName> port() {
    return Optional.of(ends.listen());
  }
}
