package org.tenfour.call;

import org.tenfour.media.RemoteMedia;
import org.tenfour.wire.sdp.FloorParameters;

/**
 * What a participant's offer or answer says about its voice and floor control.
 *
 * @param anonymous others are not to be told that this participant talks
 */
public record MediaTerms(RemoteMedia media, FloorParameters floor, boolean anonymous) {}
