package org.tenfour.media;

import org.tenfour.floor.FloorRules;

/** The outbound contract of the media resource adapter. */
public interface MediaConnectionFactory {
  /** Opens the media plane of one call. The listener is called on the call's media loop. */
  MediaSession open(FloorRules rules, MediaListener listener) throws MediaUnavailableException;

  /** Opens the participating function's hop for one participant. */
  MediaBridge openBridge() throws MediaUnavailableException;

  /**
   * How one session or bridge of this server reaches ports of another. Both must be given such an
   * address: no other lets a packet go to the server's own sockets.
   */
  RemoteMedia addressOf(LocalMedia own);
}
