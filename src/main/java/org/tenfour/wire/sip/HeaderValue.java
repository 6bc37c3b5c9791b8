package org.tenfour.wire.sip;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * One value of a header with its parameters (RFC 3261 7.3.1).
 *
 * @param value what stands before the parameters; of an address in angle brackets, the URI alone
 * @param parameters by lower-case name, unquoted; a parameter with no value has an empty one
 */
public record HeaderValue(String value, Map<String, String> parameters) {
  public HeaderValue {
    parameters = Map.copyOf(parameters);
  }

  public static HeaderValue parse(String text) {
    List<String> pieces = split(text, ';');
    Map<String, String> parameters = new HashMap<>();
    for (String piece : pieces.subList(1, pieces.size())) {
      String[] pair = piece.split("=", 2);
      parameters.putIfAbsent(
          pair[0].strip().toLowerCase(Locale.ROOT),
          pair.length == 1 ? "" : unquote(pair[1].strip()));
    }
    String value = pieces.get(0);
    int bracket = value.lastIndexOf('<');
    boolean address = bracket >= 0 && value.endsWith(">");
    return new HeaderValue(
        address ? value.substring(bracket + 1, value.length() - 1) : value, parameters);
  }

  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  /** The text inside a quoted string. Other text is returned as it is. */
  public static String unquote(String text) {
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1") : text;
  }

  /** Splits at each separator that is outside quotes and angle brackets. */
  public static List<String> split(String text, char separator) {
    List<String> pieces = new ArrayList<>();
    boolean quoted = false;
    boolean escaped = false;
    boolean bracketed = false;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (escaped) {
        escaped = false;
      } else if (quoted) {
        escaped = c == '\\';
        quoted = c != '"';
      } else if (bracketed) {
        bracketed = c != '>';
      } else if (c == separator) {
        pieces.add(text.substring(start, i).strip());
        start = i + 1;
      } else {
        quoted = c == '"';
        bracketed = c == '<';
      }
    }
    pieces.add(text.substring(start).strip());
    return pieces;
  }
}
