package org.tenfour.wire.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.ResourceLists;

/**
 * What a REFER asks for: a URI with the headers and the body of the request that is to go there
 * (RFC 3261 19.1.1, RFC 5368).
 *
 * @param uri with its parameters, and without its headers
 */
public record ReferTarget(String uri, List<Map.Entry<String, String>> headers, Body body) {
  private static final Pattern BOUNDARY = Pattern.compile("\\s*--(\\S+)");

  public ReferTarget {
    headers = List.copyOf(headers);
  }

  /**
   * Follows a cid URL into the REFER's resource list. The other documents of the REFER count as the
   * target's too, after its own.
   *
   * @return one for each entry of the list
   */
  public static List<ReferTarget> of(String referTo, Body carried) {
    List<Part> others =
        carried.parts().stream()
            .filter(part -> !part.mediaType().equals(ResourceLists.MEDIA_TYPE))
            .toList();
    if (!referTo.regionMatches(true, 0, "cid:", 0, 4)) {
      return List.of(read(referTo, others));
    }
    Part list =
        carried
            .part(ResourceLists.MEDIA_TYPE)
            .orElseThrow(
                () ->
                    new MalformedException("Refer-To names a resource list that the REFER lacks"));
    return ResourceLists.uris(list.bytes()).stream().map(uri -> read(uri, others)).toList();
  }

  /** The values of a header. */
  public List<String> all(String name) {
    return values(headers, name);
  }

  /** A parameter of the URI. */
  public Optional<String> parameter(String name) {
    return Stream.of(uri.split(";", -1))
        .skip(1)
        .filter(pair -> pair.regionMatches(true, 0, name + "=", 0, name.length() + 1))
        .map(pair -> pair.substring(name.length() + 1))
        .findFirst();
  }

  /** In upper case. Clients write it as a parameter, or as a header. */
  public String method() {
    return parameter("method")
        .or(() -> all("method").stream().findFirst())
        .orElse("INVITE")
        .toUpperCase(Locale.ROOT);
  }

  /** A resource list with this as its one entry. */
  public Part toList() {
    StringJoiner text = new StringJoiner("&", uri + "?", "").setEmptyValue(uri);
    headers.forEach(
        header -> text.add(header.getKey() + "=" + escape(header.getValue().getBytes(UTF_8))));
    if (!body.isEmpty()) {
      text.add("Content-Type=" + escape(body.contentType().getBytes(UTF_8)))
          .add("body=" + escape(body.bytes()));
    }
    return ResourceLists.ofUris(List.of(text.toString()));
  }

  private static ReferTarget read(String text, List<Part> others) {
    String[] halves = text.strip().split("\\?", 2);
    List<Map.Entry<String, String>> headers = new ArrayList<>();
    byte[] content = new byte[0];
    for (String pair : halves.length == 1 ? new String[0] : halves[1].split("&", -1)) {
      String[] sides = pair.split("=", 2);
      byte[] value = unescape(sides.length == 1 ? "" : sides[1]);
      if (sides[0].equalsIgnoreCase("body")) {
        content = value;
      } else if (new String(value, UTF_8).chars().anyMatch(c -> c == '\r' || c == '\n')) {
        throw new MalformedException("a header in the referred URI has a line break");
      } else {
        headers.add(Map.entry(sides[0], new String(value, UTF_8)));
      }
    }
    String type = values(headers, "Content-Type").stream().findFirst().orElse(typeOf(content));
    List<Part> parts = new ArrayList<>(Body.read(type, content).parts());
    parts.addAll(others);
    return new ReferTarget(halves[0], headers, Body.of(parts));
  }

  private static List<String> values(List<Map.Entry<String, String>> headers, String name) {
    return headers.stream()
        .filter(header -> header.getKey().equalsIgnoreCase(name))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** TS 24.379 asks for no Content-Type beside the body. */
  private static String typeOf(byte[] content) {
    String text = new String(content, ISO_8859_1);
    Matcher boundary = BOUNDARY.matcher(text);
    if (boundary.lookingAt()) {
      return "multipart/mixed;boundary=\"" + boundary.group(1) + "\"";
    }
    return text.startsWith("v=") ? SessionDescription.MEDIA_TYPE : McpttInfo.MEDIA_TYPE;
  }

  /** A plus is itself in a SIP URI. */
  private static byte[] unescape(String text) {
    String octets = new String(text.getBytes(UTF_8), ISO_8859_1).replace("+", "%2B");
    try {
      return URLDecoder.decode(octets, ISO_8859_1).getBytes(ISO_8859_1);
    } catch (IllegalArgumentException e) {
      throw new MalformedException("the referred URI has a % that is no escape", e);
    }
  }

  private static String escape(byte[] octets) {
    return URLEncoder.encode(new String(octets, ISO_8859_1), ISO_8859_1).replace("+", "%20");
  }
}
