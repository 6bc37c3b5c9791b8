package org.tenfour.settings;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One entry of trusted.proxies.
 *
 * @param port empty when every port of the host is trusted
 */
public record TrustedProxy(InetAddress host, OptionalInt port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([^]]+)]|([\\w.-]+))(?::([1-9]\\d{0,4}))?");
  private static final String EXPECTED =
      "HOST or HOST:PORT of each core, with commas between, such as 192.0.2.5:5060,[2001:db8::5]";

  public boolean covers(InetSocketAddress address) {
    return host.equals(address.getAddress()) && port.orElse(address.getPort()) == address.getPort();
  }

  static List<TrustedProxy> parseAll(String text) {
    return Stream.of(text.split("[,\\s]+", -1))
        .filter(entry -> !entry.isEmpty())
        .map(TrustedProxy::parse)
        .toList();
  }

  private static TrustedProxy parse(String entry) {
    Matcher parts =
        FORM.matcher(
            NetUtil.isValidIpV6Address(entry) && !entry.startsWith("[")
                ? "[" + entry + "]"
                : entry);
    if (!parts.matches()) {
      throw new IllegalArgumentException(EXPECTED);
    }
    InetAddress host = Parsers.address(parts.group(parts.group(1) == null ? 2 : 1));
    OptionalInt port =
        parts.group(3) == null
            ? OptionalInt.empty()
            : OptionalInt.of(Integer.parseInt(parts.group(3)));
    if (host.isAnyLocalAddress() || host.isMulticastAddress() || port.orElse(0) > 65_535) {
      throw new IllegalArgumentException(EXPECTED);
    }
    return new TrustedProxy(host, port);
  }
}
