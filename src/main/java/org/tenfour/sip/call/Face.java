package org.tenfour.sip.call;

import org.tenfour.call.SessionId;
import org.tenfour.sip.support.Headers;

/**
 * Who the server is to the other end of a leg.
 *
 * @param identity its public service identity there
 * @param focus whether it stands for the call, and not for a participant
 * @param toPartner whether the other end is a server, which is believed about its users
 */
record Face(String identity, boolean focus, boolean toPartner) {

  /** The container lets only a GRUU be chosen, so each Contact is a session identity. */
  String contact(SessionId session) {
    return "<"
        + identity
        + ";gr="
        + session
        + ">;+g.3gpp.mcptt;"
        + Headers.ICSI_TAG
        + (focus ? ";isfocus" : "");
  }
}
