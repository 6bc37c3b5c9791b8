package org.tenfour.call;

import org.jspecify.annotations.Nullable;
import org.tenfour.media.RemoteMedia;
import org.tenfour.wire.sdp.FloorParameters;

/**
 * What a participant's offer or answer says about its voice and floor control.
 *
 * @param anonymous others are not to be told that this participant talks
 * @param keyManagement the SDP attribute key-mgmt, which a private call passes on
 */
public record MediaTerms(
    RemoteMedia media, FloorParameters floor, boolean anonymous, @Nullable String keyManagement) {
  public MediaTerms(RemoteMedia media, FloorParameters floor, boolean anonymous) {
    this(media, floor, anonymous, null);
  }
}
