package org.tenfour.call;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * An outstanding emergency alert.
 *
 * @param organization mc-org; empty for a user who has none
 * @param location the location-info document that goes with it
 */
public record Alert(
    McpttId user,
    Instant raised,
    @Nullable AliasId alias,
    String organization,
    @Nullable String location) {

  /** TS 29.379 6.6.3.1.7. */
  public Notice addTo(Notice notice) {
    Notice result = notice.with(McpttParam.ALERT_IND, true);
    if (!organization.isEmpty()) {
      result = result.with(McpttParam.MC_ORG, organization);
    }
    if (alias != null) {
      result = result.with(McpttParam.FUNCTIONAL_ALIAS, alias);
    }
    return location == null
        ? result
        : result.with(new Part(LocationInfo.MEDIA_TYPE, location.getBytes(StandardCharsets.UTF_8)));
  }
}
