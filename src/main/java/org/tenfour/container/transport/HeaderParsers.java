package org.tenfour.container.transport;

import gov.nist.javax.sip.header.Expires;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.SubscriptionState;
import gov.nist.javax.sip.parser.HeaderParser;
import gov.nist.javax.sip.parser.ParserFactory;
import gov.nist.javax.sip.parser.SubscriptionStateParser;
import java.math.BigInteger;
import java.text.ParseException;
import java.util.List;
import java.util.Locale;

/** Replaces those of the stack's header parsers that refuse or alter what MCPTT sends. */
public final class HeaderParsers {
  /** The stack never looks inside these, so they pass as text. */
  private static final List<String> VERBATIM =
      List.of(
          "authorization",
          "proxy-authorization",
          "www-authenticate",
          "security-client",
          "security-server",
          "security-verify",
          "p-preferred-service",
          "p-asserted-service",
          "p-preferred-identity",
          "p-asserted-identity",
          "p-associated-uri",
          "privacy",
          "session-expires",
          "x",
          "min-se",
          "min-expires",
          "warning",
          "sip-etag",
          "sip-if-match",
          "retry-after",
          "accept",
          "allow",
          "allow-events",
          "reason",
          "user-agent",
          "join",
          "replaces");

  private HeaderParsers() {}

  public static boolean isVerbatim(String name) {
    return VERBATIM.contains(name.toLowerCase(Locale.ROOT));
  }

  static void install() {
    VERBATIM.forEach(name -> ParserFactory.addToParserTable(name, Verbatim.class));
    ParserFactory.addToParserTable("expires", ExpiresReader.class);
    ParserFactory.addToParserTable("subscription-state", SubscriptionStateReader.class);
  }

  private static String valueOf(String line) {
    return line.substring(line.indexOf(':') + 1).strip();
  }

  /** Keeps a header as it was written. */
  public static final class Verbatim extends HeaderParser {
    public Verbatim(String line) {
      super(line);
    }
  }

  /** MCPTT asks for 2^32-1 seconds, and the stack keeps seconds in an int. */
  public static final class ExpiresReader extends HeaderParser {
    private static final BigInteger MOST = BigInteger.valueOf(0xFFFFFFFFL);
    private final String value;

    public ExpiresReader(String line) {
      super(line);
      value = valueOf(line);
    }

    @Override
    public SIPHeader parse() throws ParseException {
      if (!value.matches("\\d{1,40}")) {
        throw new ParseException("not a number of seconds", 0);
      }
      return new LongExpires(new BigInteger(value).min(MOST).longValue());
    }
  }

  private static final class LongExpires extends Expires {
    private final long seconds;

    LongExpires(long seconds) {
      this.seconds = seconds;
      expires = (int) Math.min(seconds, Integer.MAX_VALUE);
    }

    @Override
    protected StringBuilder encodeBody(StringBuilder out) {
      return out.append(seconds);
    }
  }

  /** The engine reads only the state; the parameters, which may overflow, pass as text. */
  public static final class SubscriptionStateReader extends SubscriptionStateParser {
    private final String value;

    public SubscriptionStateReader(String line) {
      super(line.replaceAll("\\d{10,}", "1"));
      value = valueOf(line);
    }

    @Override
    public SIPHeader parse() throws ParseException {
      SubscriptionState header =
          new SubscriptionState() {
            @Override
            protected StringBuilder encodeBody(StringBuilder out) {
              return out.append(value);
            }
          };
      header.setState(((SubscriptionState) super.parse()).getState());
      return header;
    }
  }
}
