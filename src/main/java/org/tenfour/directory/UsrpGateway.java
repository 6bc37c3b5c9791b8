package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/** A gateway that speaks USRP, as AllStarLink, DVSwitch and SvxLink do. */
public record UsrpGateway(UdpEnds ends) implements Gateway {
  public static final int LISTEN_PORT = 34_001;
  public static final int PEER_PORT = 32_001;
  static final String TYPE = "usrp";

  static UsrpGateway read(Fields fields) {
    return new UsrpGateway(UdpEnds.read(fields, LISTEN_PORT, PEER_PORT).requireApart(fields));
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public void write(ObjectNode json) {
    ends.write(json);
  }

  @Override
  public Optional<SocketName> port() {
    return Optional.of(ends.listen());
  }
}
