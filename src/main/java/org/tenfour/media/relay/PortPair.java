package org.tenfour.media.relay;

import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.media.relay.PortPool.Lease;

/**
 * The two sockets of a leg.
 *
 * @param shared they serve every leg of the call that has none of its own
 */
record PortPair(Port voice, Port floor, boolean shared) {
  /** Any thread may call it. */
  static PortPair bind(Context context, boolean shared) throws MediaUnavailableException {
    Lease voice = context.pool().lease(context.loop());
    try {
      Lease floor = context.pool().lease(context.loop());
      return new PortPair(new Port(context, voice), new Port(context, floor), shared);
    } catch (MediaUnavailableException e) {
      context.pool().release(voice);
      throw e;
    }
  }

  LocalMedia local() {
    return new LocalMedia(voice.number(), floor.number());
  }

  void listen(MediaMeters meters) {
    voice.listen(new VoiceReader(meters));
    floor.listen(new FloorReader(meters));
  }

  /** Offers again what came before a join. */
  void retryHeld() {
    floor.retryHeld();
    voice.retryHeld();
  }

  /** Counts the legs that are reserved here and have not joined. Any thread may call it. */
  void expect(int more) {
    voice.expect(more);
    floor.expect(more);
  }

  void close() {
    voice.close();
    floor.close();
  }
}
