package org.tenfour.wire.auth;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tenfour.wire.MalformedException;

/**
 * One entry of Security-Client, Security-Server or Security-Verify (RFC 3329 2.2). Letter case,
 * blanks and the order of parameters make no difference to equality.
 */
public record SecurityMechanism(String name, Map<String, String> parameters) {
  public SecurityMechanism {
    if (!HeaderParameters.TOKEN.matcher(name).matches()) {
      throw new MalformedException("the name of a security mechanism is not a token");
    }
    name = name.toLowerCase(Locale.ROOT);
    Map<String, String> lower = new TreeMap<>();
    parameters.forEach(
        (key, value) -> lower.put(key.toLowerCase(Locale.ROOT), value.toLowerCase(Locale.ROOT)));
    parameters = Collections.unmodifiableMap(lower);
  }

  /** The mechanisms in all the values of one header, in order. */
  public static List<SecurityMechanism> read(List<String> headers) {
    List<SecurityMechanism> mechanisms = new ArrayList<>();
    for (String entry : HeaderParameters.split(String.join(",", headers), ',')) {
      List<String> pieces = HeaderParameters.split(entry, ';');
      String name = pieces.isEmpty() ? "" : pieces.remove(0);
      mechanisms.add(new SecurityMechanism(name, HeaderParameters.read(pieces)));
    }
    return List.copyOf(mechanisms);
  }

  public static String header(List<SecurityMechanism> mechanisms) {
    return mechanisms.stream().map(SecurityMechanism::entry).collect(Collectors.joining(", "));
  }

  private String entry() {
    StringBuilder entry = new StringBuilder(name);
    parameters.forEach(
        (key, value) -> {
          entry.append(';').append(key);
          if (!value.isEmpty()) {
            boolean token = HeaderParameters.TOKEN.matcher(value).matches();
            entry.append('=').append(token ? value : HeaderParameters.quote(value));
          }
        });
    return entry.toString();
  }
}
