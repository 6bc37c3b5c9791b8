package org.tenfour.call;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.RemoteMedia;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What a participant's offer or answer says about its voice and floor control.
 *
 * @param anonymous others are not to be told that this participant talks
 * @param keyManagement the SDP attribute key-mgmt, which a private call passes on
 * @param said the replaces-header-value beside an answer, which a private call passes on too
 */
public record MediaTerms(
    RemoteMedia media,
    FloorParameters floor,
    boolean anonymous,
    @Nullable String keyManagement,
    McpttInfo said) {
  public MediaTerms(
      RemoteMedia media, FloorParameters floor, boolean anonymous, @Nullable String keyManagement) {
    this(media, floor, anonymous, keyManagement, McpttInfo.EMPTY);
  }

  public MediaTerms(RemoteMedia media, FloorParameters floor, boolean anonymous) {
    this(media, floor, anonymous, null);
  }

  public MediaTerms beside(McpttInfo info) {
    return new MediaTerms(
        media, floor, anonymous, keyManagement, info.only(List.of(McpttParam.REPLACES)));
  }
}
