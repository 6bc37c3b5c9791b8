package org.tenfour.media;

/**
 * The floor and the voice of one call. One thread at a time calls a session and its legs, and the
 * calls take effect in that order.
 */
public interface MediaSession extends AutoCloseable {
  /**
   * Reserves a leg. It neither sends nor receives until it joins.
   *
   * @param ownPorts true for a leg that its source address will not tell apart from the others
   */
  MediaLeg addLeg(boolean ownPorts) throws MediaUnavailableException;

  /** Frees every leg, port and timer, and sends nothing more. Harmless when repeated. */
  @Override
  void close();
}
