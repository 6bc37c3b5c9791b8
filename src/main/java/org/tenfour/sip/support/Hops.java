package org.tenfour.sip.support;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.sip.ServletParseException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sip.HeaderValue;

/** What a request's headers say of the proxies that it has passed. */
public final class Hops {
  private static final Pattern PORT = Pattern.compile(":\\s*(\\d{1,5})$");
  private static final int USUAL_PORT = 5060;

  private Hops() {}

  /** Whether the last hop passed on another's request. */
  public static boolean isRelayed(SipServletRequest request) {
    return Headers.all(request, "Via").size() > 1;
  }

  /** The port at which the last hop says that it listens. */
  static int sentByPort(SipServletRequest request) {
    Matcher port = PORT.matcher(HeaderValue.parse(request.getHeader("Via")).value());
    return port.find() ? Math.min(Integer.parseInt(port.group(1)), 65_535) : USUAL_PORT;
  }

  /** Where the last hop got the request from; empty if it is the last hop's own. */
  static String origin(SipServletRequest request) {
    List<String> vias = Headers.all(request, "Via");
    if (vias.size() < 2) {
      return "";
    }
    HeaderValue via = HeaderValue.parse(vias.get(1));
    return via.parameter("received").orElse("") + " " + via.parameter("rport").orElse(via.value());
  }

  /** The first address in a header, if it is a SIP URI. */
  public static Optional<SipURI> first(SipServletRequest request, String header) {
    try {
      return Optional.ofNullable(request.getAddressHeader(header))
          .filter(address -> !address.isWildcard())
          .map(address -> address.getURI() instanceof SipURI sip ? sip : null);
    } catch (ServletParseException e) {
      throw new MalformedException("malformed " + header + " header", e);
    }
  }
}
