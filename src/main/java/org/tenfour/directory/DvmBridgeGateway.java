package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;

/** The DVM project's dvmbridge, which does the vocoding for one P25 or DMR talkgroup. */
public record DvmBridgeGateway(UdpEnds ends) implements Gateway {
  static final String TYPE = "dvmbridge";

  static DvmBridgeGateway read(Fields fields) {
    if (fields.objects("talkgroups", Integer.MAX_VALUE).orElse(List.of()).size() > 1) {
      throw fields.invalid("talkgroups", "a dvmbridge serves one talkgroup; add a link for each");
    }
    return new DvmBridgeGateway(UdpEnds.read(fields, 34_001, 32_001).requireApart(fields));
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
