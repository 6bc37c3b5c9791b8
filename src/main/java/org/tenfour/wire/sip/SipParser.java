package org.tenfour.wire.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sip.SipMessage.Header;

/** Reads SIP messages from datagrams and streams (RFC 3261 7, 18.3). */
public final class SipParser {
  public static final int MAX_HEAD_OCTETS = 32 * 1024;
  public static final int MAX_BODY_OCTETS = 1024 * 1024;

  private static final Pattern REQUEST_LINE = Pattern.compile("[\\w.!%*+`'~-]+ \\S+ SIP/2\\.0");
  private static final Pattern STATUS_LINE = Pattern.compile("(?s)SIP/2\\.0 ([1-6]\\d\\d)( .*)?");
  private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]+");
  private static final Map<String, String> COMPACT =
      Map.ofEntries(
          Map.entry("a", "Accept-Contact"),
          Map.entry("c", "Content-Type"),
          Map.entry("f", "From"),
          Map.entry("i", "Call-ID"),
          Map.entry("k", "Supported"),
          Map.entry("l", "Content-Length"),
          Map.entry("m", "Contact"),
          Map.entry("o", "Event"),
          Map.entry("t", "To"),
          Map.entry("v", "Via"),
          Map.entry("x", "Session-Expires"));

  private SipParser() {}

  /** The message in a datagram. Empty for a keep-alive. */
  public static Optional<SipMessage> datagram(ByteBuffer datagram) {
    Optional<SipMessage> message = read(datagram, true);
    if (message.isEmpty() && datagram.hasRemaining()) {
      throw new MalformedException("the SIP message is cut short");
    }
    return message;
  }

  /** Takes the next whole message from a stream. Until there is one it takes only keep-alives. */
  public static Optional<SipMessage> next(ByteBuffer stream) {
    return read(stream, false);
  }

  private static Optional<SipMessage> read(ByteBuffer in, boolean datagram) {
    while (in.hasRemaining() && (in.get(in.position()) == '\r' || in.get(in.position()) == '\n')) {
      in.get();
    }
    int headLength = headLength(in);
    if (headLength < 0) {
      return Optional.empty();
    }
    byte[] head = new byte[headLength];
    in.get(in.position(), head);
    List<String> lines = FOLD.matcher(new String(head, UTF_8)).replaceAll(" ").lines().toList();
    List<Header> headers = headers(lines.subList(1, lines.size()));
    int available = in.remaining() - headLength;
    int length = contentLength(headers).orElse(datagram ? available : 0);
    if (length > available) {
      return Optional.empty();
    }
    byte[] body = new byte[length];
    in.position(in.position() + headLength).get(body);
    headers.removeIf(header -> header.is("Content-Length"));
    String startLine = lines.get(0).strip();
    SipMessage message = new SipMessage(status(startLine), startLine, headers, body);
    List.of("Via", "From", "To", "Call-ID").forEach(message::required);
    if (!message.cseq().group(2).equals(message.method())) {
      throw new MalformedException("CSeq names another method than the request line");
    }
    return Optional.of(message);
  }

  /** Octets up to and with the empty line, or -1 when it has not come. */
  private static int headLength(ByteBuffer in) {
    boolean lineEmpty = false;
    for (int i = 0; i < in.remaining(); i++) {
      if (i == MAX_HEAD_OCTETS) {
        throw new MalformedException("SIP headers are over " + MAX_HEAD_OCTETS + " octets");
      }
      byte octet = in.get(in.position() + i);
      if (octet == '\n' && lineEmpty) {
        return i + 1;
      }
      lineEmpty = octet == '\n' || (lineEmpty && octet == '\r');
    }
    return -1;
  }

  private static int status(String startLine) {
    Matcher response = STATUS_LINE.matcher(startLine);
    if (response.matches()) {
      return Integer.parseInt(response.group(1));
    }
    if (!REQUEST_LINE.matcher(startLine).matches()) {
      throw new MalformedException("the first line is not SIP/2.0");
    }
    return 0;
  }

  private static List<Header> headers(List<String> lines) {
    List<Header> headers = new ArrayList<>();
    for (String line : lines) {
      int colon = line.indexOf(':');
      if (colon > 0) {
        String name = line.substring(0, colon).strip();
        String full = COMPACT.getOrDefault(name.toLowerCase(Locale.ROOT), name);
        headers.add(new Header(full, line.substring(colon + 1).strip()));
      } else if (!line.isBlank()) {
        throw new MalformedException("a SIP header line has no name");
      }
    }
    return headers;
  }

  private static Optional<Integer> contentLength(List<Header> headers) {
    Optional<String> text =
        headers.stream().filter(h -> h.is("Content-Length")).map(Header::value).findFirst();
    if (text.isPresent()
        && (!text.get().matches("\\d{1,9}") || Integer.parseInt(text.get()) > MAX_BODY_OCTETS)) {
      throw new MalformedException("Content-Length is not a number up to " + MAX_BODY_OCTETS);
    }
    return text.map(Integer::valueOf);
  }
}
