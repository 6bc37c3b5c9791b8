package org.tenfour.settings;

import io.netty.util.NetUtil;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Readers of setting values. Each failure says what was expected. */
final class Parsers {
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?) ?(ms|s|m|h)?");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,5}) ?- ?(\\d{1,5})");

  private Parsers() {}

  static <T> Function<String, Optional<T>> optional(Function<String, T> parser) {
    return text -> text.isEmpty() ? Optional.empty() : Optional.of(parser.apply(text));
  }

  static Function<String, Integer> number(int least, int most) {
    return text -> {
      long value = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
      if (value < least || value > most) {
        throw new IllegalArgumentException("a whole number from " + least + " to " + most);
      }
      return (int) value;
    };
  }

  static Function<String, String> matching(String pattern, String expected) {
    return text -> {
      String lower = text.toLowerCase(Locale.ROOT);
      if (!lower.matches(pattern)) {
        throw new IllegalArgumentException(expected);
      }
      return lower;
    };
  }

  /** A bare number is seconds. */
  static Function<String, Duration> duration(Duration least, Duration most) {
    return text -> {
      Matcher parts = DURATION.matcher(text);
      Duration value = parts.matches() ? duration(parts) : Duration.ofMillis(-1);
      if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
        throw new IllegalArgumentException(
            "a time such as 500ms, 30s or 2m, from " + words(least) + " to " + words(most));
      }
      return value;
    };
  }

  private static Duration duration(Matcher parts) {
    long unit =
        switch (parts.group(2) == null ? "s" : parts.group(2)) {
          case "ms" -> 1;
          case "m" -> 60_000;
          case "h" -> 3_600_000;
          default -> 1000;
        };
    return Duration.ofMillis(
        new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit)).longValue());
  }

  private static String words(Duration duration) {
    return duration.toMillis() % 1000 == 0
        ? duration.toSeconds() + "s"
        : duration.toMillis() + "ms";
  }

  static InetAddress address(String text) {
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(text);
    if (literal != null) {
      return literal;
    }
    try {
      if (text.matches("[\\d.]*")) {
        throw new UnknownHostException(text);
      }
      return InetAddress.getByName(text);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("an IP address, or a host name that resolves", e);
    }
  }

  static PortRange ports(String text) {
    Matcher parts = RANGE.matcher(text);
    if (parts.matches()) {
      int first = Integer.parseInt(parts.group(1));
      int last = Integer.parseInt(parts.group(2));
      if (first >= 1024 && last <= 65535 && last - first >= 3) {
        return new PortRange(first, last);
      }
    }
    throw new IllegalArgumentException(
        "a range of at least 4 ports between 1024 and 65535, such as 20000-29999");
  }
}
