package org.tenfour.wire.auth;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;

/** Lists of name=value in a header, where a value may be a quoted string (RFC 3261 25.1). */
final class HeaderParameters {
  static final int MAX_LENGTH = 4096;
  static final Pattern TOKEN = Pattern.compile("[\\w.!%*+`'~-]+");

  private static final Pattern CONTROL = Pattern.compile("\\p{Cntrl}");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

  private HeaderParameters() {}

  /** The parameters after the scheme; empty when the scheme is not Digest. */
  static Optional<Map<String, String>> ofDigest(String header) {
    String[] words = header.strip().split("\\s", 2);
    return words[0].equalsIgnoreCase("Digest")
        ? Optional.of(read(split(words.length == 1 ? "" : words[1], ',')))
        : Optional.empty();
  }

  /** The pieces between separators that stand outside quotes. Blank pieces are dropped. */
  static List<String> split(String text, char separator) {
    if (text.length() > MAX_LENGTH) {
      throw new MalformedException("a security header is over " + MAX_LENGTH + " characters long");
    }
    List<String> pieces = new ArrayList<>();
    boolean quoted = false;
    boolean escaped = false;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' && !escaped) {
        quoted = !quoted;
      } else if (c == separator && !quoted) {
        pieces.add(text.substring(start, i).strip());
        start = i + 1;
      }
      escaped = quoted && !escaped && c == '\\';
    }
    if (quoted) {
      throw new MalformedException("a quoted string in a security header does not end");
    }
    pieces.add(text.substring(start).strip());
    pieces.removeIf(String::isEmpty);
    return pieces;
  }

  /** Names in lower case, values unquoted. A name alone has the empty value. */
  static Map<String, String> read(List<String> pieces) {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String piece : pieces) {
      String[] sides = piece.split("=", 2);
      String name = sides[0].strip().toLowerCase(Locale.ROOT);
      String value = sides.length == 1 ? "" : sides[1].strip();
      if (!TOKEN.matcher(name).matches() || CONTROL.matcher(value).find()) {
        throw new MalformedException("a parameter in a security header is not name=value");
      }
      if (parameters.put(name, unquote(value)) != null) {
        throw new MalformedException("a security header has two " + name + " parameters");
      }
    }
    return parameters;
  }

  static String required(Map<String, String> parameters, String name) {
    String value = parameters.get(name);
    if (value == null) {
      throw new MalformedException("the Digest header has no " + name);
    }
    return value;
  }

  static String quote(String value) {
    if (CONTROL.matcher(value).find()) {
      throw new MalformedException("a header parameter holds no control characters");
    }
    return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static String unquote(String value) {
    return value.length() >= 2 && value.startsWith("\"") && value.endsWith("\"")
        ? ESCAPE.matcher(value.substring(1, value.length() - 1)).replaceAll("$1")
        : value;
  }
}
