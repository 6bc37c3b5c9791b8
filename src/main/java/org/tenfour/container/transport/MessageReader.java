package org.tenfour.container.transport;

import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.header.RecordRoute;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.ParserFactory;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.sip.address.SipURI;
import javax.sip.header.ExtensionHeader;
import org.tenfour.container.spi.ReceivedHeaders;
import org.tenfour.wire.sip.Flow;

/** Turns received bytes into the stack's message, and removes what a sender must not decide. */
final class MessageReader {
  /** Marks the server's own Record-Route entry. */
  static final String OWN_ROUTE = "tenfour";

  /** A malformed header outside this set is one that nothing here reads, so it is skipped. */
  private static final Set<String> ACTED_ON =
      Set.of(
          "via",
          "v",
          "from",
          "f",
          "to",
          "t",
          "call-id",
          "i",
          "cseq",
          "contact",
          "m",
          "expires",
          "content-type",
          "c",
          "content-length",
          "l",
          "event",
          "o",
          "require",
          "record-route",
          "path",
          "max-forwards");

  private MessageReader() {}

  static SIPMessage read(RawMessage raw, Flow flow) throws UnacceptableMessage {
    try {
      SIPMessage message = new Parser().parseSIPMessage(raw.head(), false, false, null);
      for (String name : List.of("Via", "From", "To", "Call-ID", "CSeq")) {
        if (message.getHeader(name) == null) {
          throw new UnacceptableMessage(400, "missing " + name + " header");
        }
      }
      byte[] body = raw.body();
      if (body.length > 0) {
        message.setMessageContent(body);
      }
      if (message instanceof SIPRequest request) {
        check(request);
        answerTo(flow, request.getTopmostVia());
        request.removeHeader("Route"); // the request has arrived; the engine would forward it
        hideDialogReferences(request);
      } else {
        forgetOwnRoute(message);
      }
      return message;
    } catch (MalformedHeader e) {
      throw new UnacceptableMessage(400, "malformed " + e.name + " header");
    } catch (ParseException | RuntimeException e) {
      throw new UnacceptableMessage(400, "malformed start line");
    }
  }

  /** The engine would route by these, and fails on our form of them. Join is not supported. */
  private static void hideDialogReferences(SIPRequest request) {
    request.removeHeader("Join");
    request.removeHeader(ReceivedHeaders.REPLACES);
    if (request.getHeader("Replaces") instanceof ExtensionHeader replaces) {
      ExtensionHeaderImpl renamed = new ExtensionHeaderImpl(ReceivedHeaders.REPLACES);
      renamed.setValue(replaces.getValue());
      request.removeHeader("Replaces");
      request.addHeader(renamed);
    }
  }

  private static void check(SIPRequest request) throws UnacceptableMessage {
    if (!"SIP/2.0".equalsIgnoreCase(request.getRequestLine().getSipVersion())) {
      throw new UnacceptableMessage(505, "only SIP/2.0 is spoken");
    }
    if (!request.getMethod().equals(request.getCSeq().getMethod())) {
      throw new UnacceptableMessage(400, "the CSeq header names another method");
    }
    if (request.getFromTag() == null) {
      throw new UnacceptableMessage(400, "the From header has no tag");
    }
    String branch = request.getTopmostVia().getBranch();
    if (branch == null || branch.isEmpty()) {
      throw new UnacceptableMessage(400, "the Via header has no branch");
    }
    boolean formsDialog =
        request.getToTag() == null && Set.of("INVITE", "SUBSCRIBE").contains(request.getMethod());
    if (formsDialog
        && (request.getContactHeader() == null
            || !request.getContactHeader().getAddress().getURI().isSipURI())) {
      throw new UnacceptableMessage(400, "the Contact header with a SIP URI is missing");
    }
    if (Set.of("SUBSCRIBE", "PUBLISH", "NOTIFY").contains(request.getMethod())
        && request.getHeader("Event") == null) {
      throw new UnacceptableMessage(400, "missing Event header");
    }
  }

  /** Responses go back the way the request came (RFC 3581), never to an address that it names. */
  private static void answerTo(Flow flow, Via via) throws ParseException {
    InetSocketAddress source = flow.remote();
    via.removeParameter(Via.MADDR);
    via.setTransport(flow.transport().name());
    via.setParameter(Via.RECEIVED, SipTransport.literal(source.getAddress()));
    via.setParameter(Via.RPORT, Integer.toString(source.getPort()));
  }

  /** Otherwise the server would be in the route set of its own dialog. */
  private static void forgetOwnRoute(SIPMessage response) {
    if (response.getRecordRouteHeaders() != null
        && response.getRecordRouteHeaders().getLast() instanceof RecordRoute last
        && last.getAddress().getURI() instanceof SipURI uri
        && uri.getParameter(OWN_ROUTE) != null) {
      response.removeLast("Record-Route");
    }
  }

  private static final class MalformedHeader extends ParseException {
    private final String name;

    MalformedHeader(String name) {
      super(name, 0);
      this.name = name;
    }
  }

  /** The stack's parser, which by itself hides some failures and throws unchecked ones. */
  private static final class Parser extends StringMsgParser {
    @Override
    protected void processHeader(
        String header, SIPMessage message, ParseExceptionListener unused, byte[] raw)
        throws ParseException {
      String name = header.substring(0, Math.max(0, header.indexOf(':'))).strip();
      try {
        message.attachHeader(ParserFactory.createParser(header + "\n").parse(), false);
      } catch (ParseException | RuntimeException e) {
        if (ACTED_ON.contains(name.toLowerCase(Locale.ROOT))) {
          throw new MalformedHeader(name);
        }
      }
    }
  }
}
