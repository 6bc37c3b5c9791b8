package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.radio.G711;

/**
 * What the links that carry G.711 in RTP have in common.
 *
 * @param codec the law that is sent, or preferred; both are accepted
 * @param vox the gateway streams all the time, so speech is told by its level
 * @param threshold in dBFS
 * @param lookBack how much of the audio before the attack is kept
 * @param sources hosts besides the peer from which audio is taken
 */
public record RtpAudio(
    G711 codec,
    boolean vox,
    int threshold,
    Duration attack,
    Duration hang,
    Duration lookBack,
    int dscp,
    List<InetAddress> sources) {
  private static final int MAX_SOURCES = 64;
  private static final int EXPEDITED_FORWARDING = 46;

  public RtpAudio {
    sources = List.copyOf(sources);
  }

  static RtpAudio read(Fields fields, String usualKeying) {
    String codec = fields.text("codec").orElse("pcmu");
    if (!codec.equals("pcmu") && !codec.equals("pcma")) {
      throw fields.invalid("codec", "expected pcmu or pcma");
    }
    String keying = fields.text("keying").orElse(usualKeying);
    if (!keying.equals("packets") && !keying.equals("vox")) {
      throw fields.invalid("keying", "expected packets or vox");
    }
    return new RtpAudio(
        G711.valueOf(codec.toUpperCase(Locale.ROOT)),
        keying.equals("vox"),
        fields.number("voxThreshold", -70, 0).orElse(-40),
        Duration.ofMillis(fields.number("voxAttackMillis", 0, 1000).orElse(40)),
        Duration.ofMillis(fields.number("voxHangMillis", 10, 10_000).orElse(600)),
        Duration.ofMillis(fields.number("voxLookBackMillis", 0, 1000).orElse(100)),
        fields.number("dscp", 0, 63).orElse(EXPEDITED_FORWARDING),
        List.copyOf(fields.identities("sources", MAX_SOURCES, RtpAudio::source).orElse(Set.of())));
  }

  void write(ObjectNode json) {
    json.put("codec", codec.name().toLowerCase(Locale.ROOT))
        .put("keying", vox ? "vox" : "packets")
        .put("voxThreshold", threshold)
        .put("voxAttackMillis", Math.toIntExact(attack.toMillis()))
        .put("voxHangMillis", Math.toIntExact(hang.toMillis()))
        .put("voxLookBackMillis", Math.toIntExact(lookBack.toMillis()))
        .put("dscp", dscp);
    ArrayNode hosts = json.putArray("sources");
    sources.forEach(host -> hosts.add(NetUtil.toAddressString(host)));
  }

  static boolean isMulticast(SocketName name) {
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(name.host());
    return literal != null && literal.isMulticastAddress();
  }

  private static InetAddress source(String text) {
    InetAddress host = NetUtil.createInetAddressFromIpAddressString(text);
    if (host == null || host.isMulticastAddress() || host.isAnyLocalAddress()) {
      throw new MalformedException("expected the IP address of one host");
    }
    return host;
  }
}
