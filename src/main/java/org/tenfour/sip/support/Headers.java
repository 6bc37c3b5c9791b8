package org.tenfour.sip.support;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;
import org.tenfour.wire.xml.McpttInfo;

/** Reads and writes the parts of a message that several procedures share. */
public final class Headers {
  public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
  public static final String ICSI_TAG = "+g.3gpp.icsi-ref=\"" + ICSI.replace(":", "%3A") + "\"";
  public static final String ALLOW =
      "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, OPTIONS, MESSAGE, REGISTER, PUBLISH, SUBSCRIBE, REFER";

  private static final Pattern ASKS_MCPTT = Pattern.compile("g\\.3gpp\\.mcptt\\s*(?:[;,=]|$)");
  private static final Pattern ASKS_ICSI =
      Pattern.compile("g\\.3gpp\\.icsi-ref\\s*=[^;]*" + Pattern.quote(ICSI));
  private static final String HOST_AND_PORT = "(\\[[^]]+]|[^\\s;:>]+)(?::(\\d{1,5}))?";
  private static final Pattern SENT_BY = Pattern.compile("\\S+\\s+" + HOST_AND_PORT);
  private static final Pattern CONTACT = Pattern.compile("(?i)sips?:(?:[^@>]*@)?" + HOST_AND_PORT);

  private Headers() {}

  /** The values under a header's name and its compact form. */
  public static List<String> all(SipServletMessage message, String... names) {
    List<String> values = new ArrayList<>();
    for (String name : names) {
      message.getHeaders(name).forEachRemaining(values::add);
    }
    return values;
  }

  public static Optional<String> first(SipServletMessage message, String... names) {
    return all(message, names).stream().findFirst().map(String::strip);
  }

  /** The items of a header that is a list, in lower case. */
  public static List<String> tokens(SipServletMessage message, String... names) {
    return all(message, names).stream()
        .flatMap(value -> Stream.of(value.toLowerCase(Locale.ROOT).split("[,;]", -1)))
        .map(String::strip)
        .filter(token -> !token.isEmpty())
        .toList();
  }

  /** The URI of a header that is an address, without the header's parameters. */
  public static String uriIn(String address) {
    return address.contains("<")
        ? address.replaceAll("^[^<]*<|>.*$", "")
        : address.split(";", 2)[0].strip();
  }

  /** The servlet API's own accessor cannot hold 4294967295. */
  public static OptionalLong expires(SipServletMessage message) {
    return first(message, "Expires").stream().mapToLong(Long::parseLong).findFirst();
  }

  /** The event package, without parameters. */
  public static String event(SipServletRequest request) {
    return tokens(request, "Event").stream().findFirst().orElse("");
  }

  public static long sequence(SipServletMessage message) {
    return Long.parseLong(message.getHeader("CSeq").strip().split("\\s", 2)[0]);
  }

  public static Body body(SipServletMessage message) {
    try {
      return Body.read(message.getHeader("Content-Type"), message.getRawContent());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void setBody(SipServletMessage message, Body body) {
    try {
      message.setContent(body.bytes(), body.contentType());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The mcptt-info of a body, empty when it has none. Encrypted content is refused. */
  public static McpttInfo info(Body body) {
    McpttInfo info = McpttInfo.in(body).orElse(McpttInfo.EMPTY);
    if (info.encrypted()) {
      throw Warning.CANNOT_DECRYPT.refusal().exception();
    }
    return info;
  }

  /** Marks a request of the server's as one for an MCPTT client. */
  public static void requireMcptt(SipServletRequest request) {
    request.addHeader("Accept-Contact", "*;+g.3gpp.mcptt;require;explicit");
    request.addHeader("Accept-Contact", "*;" + ICSI_TAG + ";require;explicit");
    request.setHeader("P-Asserted-Service", ICSI);
  }

  /** Whether Accept-Contact has the g.3gpp.mcptt feature tag. */
  public static boolean asksForMcptt(SipServletRequest request) {
    return ASKS_MCPTT.matcher(acceptContact(request)).find();
  }

  /** Whether Accept-Contact has the g.3gpp.icsi-ref feature tag of MCPTT. */
  public static boolean asksForIcsi(SipServletRequest request) {
    return ASKS_ICSI.matcher(acceptContact(request)).find();
  }

  private static String acceptContact(SipServletRequest request) {
    return String.join(",", all(request, "Accept-Contact", "a"))
        .toLowerCase(Locale.ROOT)
        .replace("%3a", ":");
  }

  /** Whether the sender is not where its Via or Contact says that it is. */
  public static boolean showsNat(SipServletRequest request, Flow flow) {
    return differs(SENT_BY, request.getHeader("Via"), flow)
        || first(request, "Contact").filter(contact -> differs(CONTACT, contact, flow)).isPresent();
  }

  private static boolean differs(Pattern form, String header, Flow flow) {
    Matcher stated = form.matcher(header);
    if (!stated.find()) {
      return false;
    }
    InetAddress host = NetUtil.createInetAddressFromIpAddressString(stated.group(1));
    int port = stated.group(2) == null ? 5060 : Integer.parseInt(stated.group(2));
    // A connection comes from any port, so only a datagram's port says anything.
    return !flow.remote().getAddress().equals(host)
        || (flow.transport() == Transport.UDP && port != flow.remote().getPort());
  }
}
