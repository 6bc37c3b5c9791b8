package org.tenfour.container.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A SIP message before parsing: enough to frame it, and to refuse it when it will not parse. */
final class RawMessage {
  /** As much as a datagram holds, on every transport. */
  static final int MAX_BYTES = 65_535;

  private static final Pattern CONTENT_LENGTH =
      Pattern.compile("(?i)\n(?:content-length|l)[ \t]*:([^\r\n]*)");
  private static final Pattern ECHOED =
      Pattern.compile("(?i)(via|v|from|f|to|t|call-id|i|cseq)[ \t]*:.*");
  private static final Pattern VIA = Pattern.compile("(?i)\n(?:via|v)[ \t]*:");
  private static final Pattern UNTAGGED_TO =
      Pattern.compile("(?i)(to|t)[ \t]*:(?!.*;\\s*tag\\s*=).*");
  private static final Pattern REQUEST_LINE = Pattern.compile("(?!ACK |SIP/)[A-Za-z]+ ");

  private static final Pattern FINAL_STATUS = Pattern.compile("SIP/2\\.0 [2-6]");
  private static final Pattern BRANCH = Pattern.compile("(?i);\\s*branch\\s*=\\s*([^\\s;,]+)");
  private static final Pattern METHOD = Pattern.compile("(?i)\ncseq[ \t]*:\\s*\\d+\\s+(\\w+)");
  private static final String REFUSAL_TAG = ";tag=refused";

  private final byte[] bytes;
  private final int bodyStart;
  private final String head;

  /** The head ends at the first empty line, or else with the bytes. */
  RawMessage(byte[] bytes) {
    this.bytes = bytes;
    int end = endOfHead(bytes);
    bodyStart = end < 0 ? bytes.length : end;
    head = new String(bytes, 0, bodyStart, ISO_8859_1);
  }

  private static int endOfHead(byte[] bytes) {
    for (int i = 2; i < bytes.length; i++) {
      if (endsHead(bytes[i - 2], bytes[i - 1], bytes[i])) {
        return i + 1;
      }
    }
    return -1;
  }

  /** Whether three successive bytes close an empty line. Bare LF line ends are accepted. */
  static boolean endsHead(byte first, byte second, byte third) {
    return third == '\n' && (second == '\n' || (second == '\r' && first == '\n'));
  }

  /** The start line and headers, always closed by an empty line. */
  byte[] head() {
    return (head + "\r\n\r\n").getBytes(ISO_8859_1);
  }

  /**
   * The declared length of the body.
   *
   * @throws UnacceptableMessage when it is not a number
   */
  OptionalLong contentLength() throws UnacceptableMessage {
    Matcher header = CONTENT_LENGTH.matcher(head);
    if (!header.find()) {
      return OptionalLong.empty();
    }
    String value = header.group(1).strip();
    if (!value.matches("\\d{1,18}")) {
      throw new UnacceptableMessage(400, "malformed Content-Length header");
    }
    return OptionalLong.of(Long.parseLong(value));
  }

  /** RFC 3261 18.3: bytes past the declared length are discarded, and missing ones are an error. */
  byte[] body() throws UnacceptableMessage {
    int present = bytes.length - bodyStart;
    long declared = contentLength().orElse(present);
    if (declared > present) {
      throw new UnacceptableMessage(
          400, "Content-Length is " + declared + " but the body has " + present + " bytes");
    }
    return Arrays.copyOfRange(bytes, bodyStart, bodyStart + (int) declared);
  }

  boolean isAnswerable() {
    return REQUEST_LINE.matcher(head).lookingAt() && VIA.matcher(head).find();
  }

  boolean isFinalResponse() {
    return FINAL_STATUS.matcher(head).lookingAt();
  }

  /** Whether it is the ACK of a {@link #refusal}, for which nobody waits. */
  boolean acknowledgesRefusal() {
    return head.startsWith("ACK ") && head.contains(REFUSAL_TAG + "\r");
  }

  /** What a request shares with its responses (RFC 3261 17.1.3). */
  String transaction() {
    return first(BRANCH) + " " + first(METHOD);
  }

  private String first(Pattern pattern) {
    Matcher found = pattern.matcher(head);
    return found.find() ? found.group(1) : "";
  }

  /** A response that needs no transaction; none for an ACK, a response, or what is not SIP. */
  Optional<byte[]> refusal(UnacceptableMessage why, String agent) {
    if (!isAnswerable()) {
      return Optional.empty();
    }
    StringBuilder out = new StringBuilder("SIP/2.0 " + why.status() + " " + why.phrase() + "\r\n");
    head.replaceAll("\r?\n[ \t]+", " ")
        .lines()
        .filter(line -> ECHOED.matcher(line).matches())
        .map(line -> UNTAGGED_TO.matcher(line).matches() ? line.strip() + REFUSAL_TAG : line)
        .forEach(line -> out.append(line).append("\r\n"));
    out.append("Warning: 399 ")
        .append(agent)
        .append(" \"")
        .append(why.getMessage())
        .append("\"\r\n");
    if (why.status() == 503) {
      out.append("Retry-After: 1\r\n");
    }
    return Optional.of(out.append("Content-Length: 0\r\n\r\n").toString().getBytes(ISO_8859_1));
  }
}
