package org.tenfour.media;

import org.tenfour.floor.FloorRules;

/** The outbound contract of the media resource adapter. */
public interface MediaConnectionFactory {
  /** Opens the media plane of one call. The listener is called on the call's media loop. */
  MediaSession open(FloorRules rules, MediaListener listener) throws MediaUnavailableException;
}
