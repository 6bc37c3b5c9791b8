package org.tenfour.directory;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;

/** A host and a port as an administrator writes them. An IPv6 address has no brackets here. */
public record SocketName(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:([\\w.-]{1,253})|\\[([\\p{XDigit}:.]{2,45})]):(\\d{1,5})");

  public static SocketName parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 65_535) {
      throw new MalformedException("expected HOST:PORT, with a port from 1 to 65535");
    }
    String host = parts.group(1) == null ? parts.group(2) : parts.group(1);
    return new SocketName(host.toLowerCase(Locale.ROOT), port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
