package org.tenfour.wire.id;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;

/** The canonical form of a URI that names somebody (RFC 3261 10.3 step 5, RFC 3966 4). */
final class Uris {
  /** A floor control field has one length octet. */
  static final int MAX_LENGTH = 255;

  private static final Pattern SIP =
      Pattern.compile(
          "(?i)sips?:(?:([\\w.!~*'()&=+$,;?/%-]+)@)?([\\w.-]+|\\[[0-9a-f:.]+])(?::\\d{1,5})?([;?]\\S*)?");
  // Real clients use letters in tel: URIs, as in tel:g101.
  private static final Pattern TEL = Pattern.compile("(?i)tel:([\\w+*().-]+)(;\\S*)?");
  private static final Pattern GLOBAL_NUMBER = Pattern.compile("\\+[\\d().-]+");
  private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  private Uris() {}

  /** Drops port and parameters, which say how to reach an identity and not which it is. */
  static String canonical(String what, String text) {
    String uri = text.strip();
    if (uri.length() > MAX_LENGTH) {
      throw new MalformedException(what + " is longer than " + MAX_LENGTH + " characters");
    }
    Matcher sip = SIP.matcher(uri);
    if (sip.matches() && !BROKEN_ESCAPE.matcher(uri).find()) {
      String user = sip.group(1) == null ? "" : sip.group(1) + "@";
      return "sip:" + user + sip.group(2).toLowerCase(Locale.ROOT);
    }
    Matcher tel = TEL.matcher(uri);
    if (tel.matches()) {
      String number = tel.group(1);
      return "tel:"
          + (GLOBAL_NUMBER.matcher(number).matches() ? number.replaceAll("[().-]", "") : number);
    }
    throw new MalformedException(
        what + " is not a sip: or tel: URI: " + uri.replaceAll("\\p{Cntrl}", "?"));
  }
}
