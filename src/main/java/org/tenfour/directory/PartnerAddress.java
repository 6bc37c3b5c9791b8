package org.tenfour.directory;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sip.Transport;

/**
 * Where a partner takes SIP.
 *
 * @param host a name in lower case, or an IP address without brackets
 */
public record PartnerAddress(Transport transport, String host, int port) {
  static final String DOMAIN_NAME =
      "(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\\.){0,126}[a-z](?:[a-z0-9-]{0,61}[a-z0-9])?";
  private static final Pattern FORM =
      Pattern.compile(
          "(sips?):(?:\\[([^]]+)]|([^:;@]+))(?::(\\d{1,5}))?(?:;lr)?(?:;transport=(\\w+))?(?:;lr)?");

  static PartnerAddress parse(String text) {
    Matcher uri = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!uri.matches()) {
      throw new MalformedException(
          "expected sip:HOST[:PORT][;transport=udp|tcp|tls] or sips:HOST[:PORT], with no user part");
    }
    Transport transport = transport(uri.group(1).equals("sips"), uri.group(5));
    String host = uri.group(2) != null ? uri.group(2) : uri.group(3);
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
    if (literal == null
        ? host.length() > 253 || !host.matches(DOMAIN_NAME)
        : literal.isAnyLocalAddress() || literal.isMulticastAddress()) {
      throw new MalformedException(
          "the host is neither a host name nor the IP address of one host");
    }
    int usual = transport == Transport.TLS ? 5061 : 5060;
    int port = uri.group(4) == null ? usual : Integer.parseInt(uri.group(4));
    if (port < 1 || port > 65_535) {
      throw new MalformedException("a port is from 1 to 65535");
    }
    return new PartnerAddress(transport, host, port);
  }

  private static Transport transport(boolean secure, @Nullable String parameter) {
    if (secure && "udp".equals(parameter)) {
      throw new MalformedException("sips: means TLS, which does not run over UDP");
    }
    return switch (parameter == null ? "udp" : parameter) {
      case "udp" -> secure ? Transport.TLS : Transport.UDP;
      case "tcp" -> secure ? Transport.TLS : Transport.TCP;
      case "tls" -> Transport.TLS;
      default -> throw new MalformedException("the transport is udp, tcp or tls");
    };
  }

  /** Empty when the host is a name. */
  public Optional<InetAddress> literal() {
    return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(host));
  }

  @Override
  public String toString() {
    return "sip:"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port
        + ";transport="
        + transport.parameter();
  }
}
