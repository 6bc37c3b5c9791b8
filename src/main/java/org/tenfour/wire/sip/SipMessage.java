package org.tenfour.wire.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;

/** An immutable SIP request or response (RFC 3261 7). Content-Length is always computed. */
public final class SipMessage {
  private static final String VERSION = "SIP/2.0";
  private static final Pattern CSEQ = Pattern.compile("(\\d{1,10})\\s+(\\S+)");
  private static final Pattern DIGITS = Pattern.compile("\\d{1,18}");
  private static final List<String> ECHOED = List.of("Via", "From", "To", "Call-ID", "CSeq");

  record Header(String name, String value) {
    Header {
      requireOneLine(name + value);
    }

    boolean is(String other) {
      return name.equalsIgnoreCase(other);
    }
  }

  private final int status;
  private final String startLine;
  private final List<Header> headers;
  private final byte[] body;

  SipMessage(int status, String startLine, List<Header> headers, byte[] body) {
    requireOneLine(startLine);
    this.status = status;
    this.startLine = startLine;
    this.headers = headers;
    this.body = body;
  }

  public static SipMessage request(String method, String uri) {
    return new SipMessage(0, method + " " + uri + " " + VERSION, List.of(), new byte[0]);
  }

  /** A response to this request (RFC 3261 8.2.6.2). */
  public SipMessage response(int status, String reason) {
    List<Header> echoed = headers.stream().filter(h -> ECHOED.stream().anyMatch(h::is)).toList();
    return new SipMessage(status, VERSION + " " + status + " " + reason, echoed, new byte[0]);
  }

  public boolean isRequest() {
    return status == 0;
  }

  /** 0 in a request. */
  public int status() {
    return status;
  }

  public boolean isSuccess() {
    return status / 100 == 2;
  }

  /** The reason phrase of a response. */
  public String reason() {
    String[] words = startLine.split(" ", 3);
    return words.length == 3 ? words[2] : "";
  }

  /** The Request-URI of a request. */
  public String uri() {
    return startLine.split(" ", 3)[1];
  }

  /** The method of this request, or of the request that this response answers. */
  public String method() {
    return isRequest() ? startLine.split(" ", 2)[0] : cseq().group(2);
  }

  public long sequence() {
    return Long.parseLong(cseq().group(1));
  }

  public String callId() {
    return required("Call-ID");
  }

  /** The topmost Via's branch, which names the transaction. Empty when there is none. */
  public String branch() {
    return value("Via").flatMap(via -> via.parameter("branch")).orElse("");
  }

  /** The tag of "From" or "To". Empty when there is none. */
  public String tag(String header) {
    return HeaderValue.parse(required(header)).parameter("tag").orElse("");
  }

  /** Each line of a header, whole. */
  public List<String> lines(String name) {
    return headers.stream().filter(header -> header.is(name)).map(Header::value).toList();
  }

  /** Each value of a header that is a comma-separated list. */
  public List<String> list(String name) {
    return lines(name).stream()
        .flatMap(line -> HeaderValue.split(line, ',').stream())
        .filter(value -> !value.isEmpty())
        .toList();
  }

  public Optional<String> header(String name) {
    return lines(name).stream().findFirst();
  }

  public String required(String name) {
    return header(name).orElseThrow(() -> new MalformedException("no " + name + " header"));
  }

  /** The first value of a header, parsed. */
  public Optional<HeaderValue> value(String name) {
    return list(name).stream().findFirst().map(HeaderValue::parse);
  }

  /** The number in a header such as Expires, where MCPTT's usual 4294967295 overflows an int. */
  public OptionalLong number(String name) {
    String text = value(name).map(HeaderValue::value).orElse("");
    return DIGITS.matcher(text).matches()
        ? OptionalLong.of(Long.parseLong(text))
        : OptionalLong.empty();
  }

  public byte[] body() {
    return body.clone();
  }

  /** This message with one more header line. */
  public SipMessage with(String name, String value) {
    List<Header> more = new ArrayList<>(headers);
    more.add(new Header(name, value));
    return new SipMessage(status, startLine, more, body);
  }

  /** This message with one line in place of all of that header's. A new Via goes first. */
  public SipMessage replacing(String name, String value) {
    List<Header> changed = new ArrayList<>(headers);
    Header header = new Header(name, value);
    int place = 0;
    while (!header.is("Via") && place < changed.size() && !changed.get(place).is(name)) {
      place++;
    }
    changed.removeIf(old -> old.is(name));
    changed.add(place, header);
    return new SipMessage(status, startLine, changed, body);
  }

  public SipMessage withBody(String contentType, byte[] content) {
    return new SipMessage(
        status, startLine, replacing("Content-Type", contentType).headers, content.clone());
  }

  public byte[] toBytes() {
    StringBuilder text = new StringBuilder(startLine).append("\r\n");
    headers.forEach(h -> text.append(h.name()).append(": ").append(h.value()).append("\r\n"));
    text.append("Content-Length: ").append(body.length).append("\r\n\r\n");
    byte[] head = text.toString().getBytes(UTF_8);
    byte[] all = Arrays.copyOf(head, head.length + body.length);
    System.arraycopy(body, 0, all, head.length, body.length);
    return all;
  }

  @Override
  public String toString() {
    return new String(toBytes(), UTF_8);
  }

  Matcher cseq() {
    Matcher cseq = CSEQ.matcher(required("CSeq"));
    if (!cseq.matches()) {
      throw new MalformedException("CSeq is not a number and a method");
    }
    return cseq;
  }

  private static void requireOneLine(String text) {
    if (text.indexOf('\r') >= 0 || text.indexOf('\n') >= 0) {
      throw new MalformedException("a SIP header holds no line break");
    }
  }
}
