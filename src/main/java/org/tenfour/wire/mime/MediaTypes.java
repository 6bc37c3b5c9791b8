package org.tenfour.wire.mime;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;

/** Reads the value of a Content-Type header. */
final class MediaTypes {
  private static final Pattern TYPE = Pattern.compile("[\\w!#$&^.+-]{1,127}/[\\w!#$&^.+-]{1,127}");
  private static final Pattern BOUNDARY =
      Pattern.compile("(?i);\\s*boundary\\s*=\\s*(?:\"([ !#-~]+)\"|([!#-:<-~]+))");

  /** Misprints in the specifications, which clients have copied. */
  private static final Map<String, String> MISPRINTS =
      Map.of(
          "application/pdf+xml", "application/pidf+xml",
          "application/vnd.3gpp.mcptt-info", "application/vnd.3gpp.mcptt-info+xml",
          "application/vnd.3gpp.mcpttinfo+xml", "application/vnd.3gpp.mcptt-info+xml",
          "application/vnd.3gpp.location-info+xml", "application/vnd.3gpp.mcptt-location-info+xml",
          "application/resource-lists", "application/resource-lists+xml",
          "application/resource-list+xml", "application/resource-lists+xml");

  private MediaTypes() {}

  /** Type and subtype in lower case, without parameters. */
  static String canonical(String contentType) {
    int end = contentType.indexOf(';');
    String type = end < 0 ? contentType : contentType.substring(0, end);
    type = type.strip().toLowerCase(Locale.ROOT);
    if (!TYPE.matcher(type).matches()) {
      throw new MalformedException("Content-Type is not of the form type/subtype");
    }
    return MISPRINTS.getOrDefault(type, type);
  }

  static String boundary(String contentType) {
    Matcher found = BOUNDARY.matcher(contentType);
    if (!found.find()) {
      throw new MalformedException("the multipart Content-Type has no boundary");
    }
    return found.group(1) == null ? found.group(2) : found.group(1);
  }
}
