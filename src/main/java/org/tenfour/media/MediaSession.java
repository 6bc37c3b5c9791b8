package org.tenfour.media;

import org.tenfour.floor.Urgency;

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

  /** The urgency of the call, which floor messages show and requests may claim. */
  void setUrgency(Urgency urgency);

  /** Whether a burst would bring listeners by an uplink, so that a lone participant may talk. */
  void expectListeners(boolean expected);

  /** Frees every leg, port and timer, and sends nothing more. Harmless when repeated. */
  @Override
  void close();
}
