package org.tenfour.call;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What travels with an INVITE or its 200 from one party of a private call to the other.
 *
 * @param headers SIP headers, such as Replaces or Feature-Caps
 * @param keyManagement the value of the SDP attribute key-mgmt (RFC 4567), which is not read here
 */
public record Enclosures(Map<String, String> headers, @Nullable String keyManagement) {
  public static final Enclosures NONE = new Enclosures(Map.of(), null);

  public Enclosures {
    headers = Map.copyOf(headers);
  }

  public Enclosures with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Enclosures(more, keyManagement);
  }

  public Enclosures without(String header) {
    Map<String, String> fewer = new HashMap<>(headers);
    fewer.remove(header);
    return new Enclosures(fewer, keyManagement);
  }
}
