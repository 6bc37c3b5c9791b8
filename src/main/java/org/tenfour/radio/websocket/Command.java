package org.tenfour.radio.websocket;

import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.Request;

/** What a gateway's text message says. */
sealed interface Command {
  record Hello(int version) implements Command {}

  record Key(Origin origin, Urgency urgency, boolean broadcast) implements Command {}

  record Unkey(Origin origin) implements Command {}

  record Ask(Request request) implements Command {}
}
