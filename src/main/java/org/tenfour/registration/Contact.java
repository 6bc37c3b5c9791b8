package org.tenfour.registration;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.tenfour.wire.MalformedException;

/**
 * One value of a Contact header.
 *
 * @param uri without angle brackets, or "*"
 * @param parameters the header's own, in order; a flag has the empty value. Names become lower
 *     case.
 */
public record Contact(String uri, Map<String, String> parameters) {
  public static final Contact ALL = new Contact("*", Map.of());

  private static final int MAX_LENGTH = 4096;

  public Contact {
    Map<String, String> lower = new LinkedHashMap<>();
    parameters.forEach((name, value) -> lower.put(name.toLowerCase(Locale.ROOT), value));
    parameters = Collections.unmodifiableMap(lower);
    if (uri.length() + parameters.toString().length() > MAX_LENGTH) {
      throw new MalformedException("a Contact is longer than " + MAX_LENGTH + " characters");
    }
  }

  /** The URN in +sip.instance (RFC 5626 4.1), in lower case. */
  public Optional<String> instance() {
    return Optional.ofNullable(parameters.get("+sip.instance"))
        .map(value -> value.replaceAll("[\"<>]", "").strip().toLowerCase(Locale.ROOT))
        .filter(value -> !value.isEmpty());
  }

  public Contact without(String parameter) {
    Map<String, String> rest = new LinkedHashMap<>(parameters);
    rest.remove(parameter);
    return new Contact(uri, rest);
  }
}
