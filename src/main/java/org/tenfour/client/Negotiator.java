package org.tenfour.client;

import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;

/** The side of a dialog that makes and takes SDP offers. */
interface Negotiator {
  boolean accepts(SessionDescription remote);

  /** What {@link #accepts} asks for, in words. */
  String needs();

  SessionDescription offer(boolean implicitRequest);

  SessionDescription answer(SessionDescription offer);

  /** Follows the server's usable offer or answer. */
  void connect(SessionDescription remote);

  /** The answer in a response or an ACK. Empty when it is missing, broken or of no use. */
  default Optional<SessionDescription> answerIn(SipMessage message) {
    try {
      return SessionDescription.in(Line.body(message)).filter(this::accepts);
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
