package org.tenfour.wire.sdp;

import java.net.Inet6Address;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.radio.G711;

/** Writes a description, one section after another. */
final class SdpWriter {
  private final StringBuilder text = new StringBuilder();
  private final LocalEnd local;

  SdpWriter(LocalEnd local, String timing) {
    this.local = local;
    // An IPv6 zone means nothing to the peer.
    String host = local.address().getHostAddress().split("%", 2)[0];
    String address = (local.address() instanceof Inet6Address ? "IN IP6 " : "IN IP4 ") + host;
    line("v=0");
    line("o=- " + local.sessionId() + " " + local.version() + " " + address);
    line("s=-");
    line("c=" + address);
    line("t=" + timing);
  }

  void speech(List<SpeechFormat> formats, Direction direction) {
    text.append("m=audio ").append(local.voicePort()).append(" RTP/AVP");
    formats.forEach(speech -> text.append(' ').append(speech.format().payloadType()));
    line("");
    line("i=speech");
    for (SpeechFormat speech : formats) {
      line("a=rtpmap:" + speech.format().payloadType() + " AMR-WB/16000");
      line("a=fmtp:" + speech.format().payloadType() + " " + FormatParameters.write(speech));
    }
    line("a=ptime:20");
    line("a=maxptime:240");
    line("a=" + direction.attribute());
  }

  void g711(List<G711> laws, Optional<String> eventType, Direction direction) {
    text.append("m=audio ").append(local.voicePort()).append(" RTP/AVP");
    laws.forEach(law -> text.append(' ').append(law.payloadType()));
    line(eventType.map(type -> " " + type).orElse(""));
    laws.forEach(law -> line("a=rtpmap:" + law.payloadType() + " " + law + "/8000"));
    eventType.ifPresent(type -> line("a=rtpmap:" + type + " telephone-event/8000"));
    line("a=ptime:20");
    line("a=" + direction.attribute());
  }

  void floor(FloorParameters parameters) {
    line("m=application " + local.floorPort() + " udp MCPTT");
    String fmtp = FormatParameters.write(parameters);
    if (!fmtp.isEmpty()) {
      line("a=fmtp:MCPTT " + fmtp);
    }
  }

  void unused(Section section) {
    line("m=" + section.media() + " 0 " + section.protocol() + " " + section.formats().get(0));
  }

  String text() {
    return text.toString();
  }

  private void line(String line) {
    text.append(line).append("\r\n");
  }
}
