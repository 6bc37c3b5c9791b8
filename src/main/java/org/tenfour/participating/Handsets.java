package org.tenfour.participating;

import org.tenfour.call.Invitee;
import org.tenfour.call.Party;
import org.tenfour.directory.User;
import org.tenfour.registration.Binding;
import org.tenfour.wire.xml.AnswerMode;

/** Gives a registered client the form of a participant. */
public interface Handsets {
  /** False once the connection on which the client registered has closed. */
  boolean isReachable(Binding binding);

  /** Sends nothing until the result is invited. */
  Invitee invitee(Party party, User user, Binding binding, AnswerMode mode);
}
