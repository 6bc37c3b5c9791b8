package org.tenfour.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A SIP message as text. The lab shares no code with the product, so that it can judge it. */
public final class Sip {
  private String startLine;
  private final List<String> headers = new ArrayList<>();
  private String body = "";

  public Sip(String startLine) {
    this.startLine = startLine;
  }

  public static Sip parse(String text) {
    String[] halves = text.split("\r\n\r\n", 2);
    List<String> lines = halves[0].lines().toList();
    Sip message = new Sip(lines.get(0));
    message.headers.addAll(lines.subList(1, lines.size()));
    message.body = halves[1];
    return message;
  }

  /** The next message of a connection. */
  static Sip read(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.length() < 4 || head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException("The connection was closed");
      }
      head.append((char) next);
    }
    int length = Integer.parseInt(find(head.toString(), "Content-Length: (\\d+)"));
    return parse(head + new String(in.readNBytes(length), UTF_8));
  }

  /** The response to this request, from whoever has the tag. */
  Sip response(int status, String tag) {
    Sip response = new Sip("SIP/2.0 " + status + " Lab");
    for (String name : List.of("Via", "Record-Route", "From", "Call-ID", "CSeq")) {
      headers(name).forEach(value -> response.add(name, value));
    }
    String to = header("To");
    return response.add("To", to.contains("tag=") ? to : to + ";tag=" + tag);
  }

  /** The first group of the pattern, which must occur. */
  public static String find(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(String.valueOf(text));
    assertThat(matcher.find()).as("%s in %s", pattern, text).isTrue();
    return matcher.group(1);
  }

  public String startLine() {
    return startLine;
  }

  public Sip uri(String requestUri) {
    startLine = startLine.split(" ")[0] + " " + requestUri + " SIP/2.0";
    return this;
  }

  public int status() {
    return Integer.parseInt(find(startLine, "^SIP/2.0 (\\d+)"));
  }

  /** The method of the request, or of the request that is answered. */
  public String method() {
    return header("CSeq").split(" ")[1];
  }

  public int sequence() {
    return Integer.parseInt(header("CSeq").split(" ")[0]);
  }

  public List<String> headers(String name) {
    return headers.stream()
        .filter(line -> isNamed(line, name))
        .map(line -> line.substring(name.length() + 1).strip())
        .toList();
  }

  /** Null when absent. */
  public String header(String name) {
    return headers(name).stream().findFirst().orElse(null);
  }

  public Sip add(String name, Object value) {
    headers.add(name + ": " + value);
    return this;
  }

  public Sip set(String name, Object value) {
    return remove(name).add(name, value);
  }

  public Sip remove(String name) {
    headers.removeIf(line -> isNamed(line, name));
    return this;
  }

  public String body() {
    return body;
  }

  /** Pairs of media type and text. More than one pair makes a multipart. */
  public Sip body(String... parts) {
    if (parts.length == 2) {
      body = parts[1];
      return set("Content-Type", parts[0]);
    }
    StringBuilder all = new StringBuilder();
    for (int i = 0; i < parts.length; i += 2) {
      all.append("--lab\r\nContent-Type: ")
          .append(parts[i])
          .append("\r\n\r\n")
          .append(parts[i + 1])
          .append("\r\n");
    }
    body = all + "--lab--\r\n";
    return set("Content-Type", "multipart/mixed;boundary=lab");
  }

  /** Adds a part to a multipart body. */
  public Sip part(String type, String text) {
    return replace("--lab--", "--lab\r\nContent-Type: " + type + "\r\n\r\n" + text + "\r\n--lab--");
  }

  /** Replaces text in the body, where it must occur. */
  public Sip replace(String text, String replacement) {
    assertThat(body).contains(text);
    body = body.replace(text, replacement);
    return this;
  }

  /** The text of an mcptt-info element, wrapped or bare; null when absent. */
  public String element(String name) {
    Matcher matcher =
        Pattern.compile("(?s)<" + name + "(?: [^>]*)?>(.*?)</" + name + ">").matcher(body);
    return matcher.find() ? matcher.group(1).replaceAll("<[^>]*>", "").strip() : null;
  }

  /** The text of the Warning header; null when absent. */
  public String warning() {
    return header("Warning") == null ? null : find(header("Warning"), "^399 \\S+ \"(.*)\"$");
  }

  public Sip copy() {
    return parse(toString());
  }

  public byte[] bytes() {
    return copy().set("Content-Length", body.getBytes(UTF_8).length).toString().getBytes(UTF_8);
  }

  private static boolean isNamed(String line, String name) {
    return line.regionMatches(true, 0, name + ":", 0, name.length() + 1);
  }

  @Override
  public String toString() {
    return startLine + "\r\n" + String.join("\r\n", headers) + "\r\n\r\n" + body;
  }
}
