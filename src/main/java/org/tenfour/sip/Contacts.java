package org.tenfour.sip;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.registration.Contact;
import org.tenfour.wire.MalformedException;

/** Contact values as text, because the container's Address alters the values of feature tags. */
final class Contacts {
  private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)(?:" + QUOTED + ")?[^<]*<(sips?:[^>]+)>(.*)");
  private static final Pattern BARE = Pattern.compile("(?i)(sips?:[^;<>\\s]+)(.*)");
  private static final Pattern PARAMETER = Pattern.compile(";([^;=]+)(?:=(" + QUOTED + "|[^;]*))?");

  private Contacts() {}

  static List<Contact> read(List<String> values) {
    return values.stream().map(String::strip).map(Contacts::read).toList();
  }

  private static Contact read(String header) {
    if (header.equals("*")) {
      return Contact.ALL;
    }
    Matcher address = BARE.matcher(header);
    if (!address.matches() && !address.usePattern(ADDRESS).matches()) {
      throw new MalformedException("a Contact is not a SIP URI");
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    PARAMETER
        .matcher(address.group(2))
        .results()
        .forEach(
            found ->
                parameters.put(
                    found.group(1).strip(),
                    Objects.requireNonNullElse(found.group(2), "").strip()));
    return new Contact(address.group(1), parameters);
  }

  static String write(Contact contact, long seconds) {
    StringBuilder header = new StringBuilder("<" + contact.uri() + ">");
    contact
        .without("expires")
        .parameters()
        .forEach(
            (name, value) ->
                header.append(';').append(name).append(value.isEmpty() ? "" : "=" + value));
    return header + ";expires=" + seconds;
  }
}
