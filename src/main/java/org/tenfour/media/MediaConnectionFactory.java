package org.tenfour.media;

import java.util.function.Consumer;
import org.tenfour.floor.FloorRules;
import org.tenfour.wire.floor.CallControl;

/** The outbound contract of the media resource adapter. */
public interface MediaConnectionFactory {
  /** Opens the media plane of one call. The listener is called on the call's media loop. */
  MediaSession open(FloorRules rules, MediaListener listener) throws MediaUnavailableException;

  /** Opens the participating function's hop for one participant. */
  MediaBridge openBridge() throws MediaUnavailableException;

  /** Opens the ports of a pre-established session. The listener is called on their media loop. */
  MediaAnchor openAnchor(Consumer<CallControl.Acknowledge> listener)
      throws MediaUnavailableException;

  /**
   * How one session or bridge of this server reaches ports of another. Both must be given such an
   * address: no other lets a packet go to the server's own sockets.
   */
  RemoteMedia addressOf(LocalMedia own);
}
