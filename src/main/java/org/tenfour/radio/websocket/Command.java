package org.tenfour.radio.websocket;

import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.Request;
import org.tenfour.radio.link.UnitRequest;
import org.tenfour.wire.id.UnitId;

/** What a gateway's text message says. */
sealed interface Command {
  record Hello(int version, boolean privateCalls) implements Command {}

  record Key(Origin origin, Urgency urgency, boolean broadcast) implements Command {}

  record Unkey(Origin origin) implements Command {}

  record Ask(Request request) implements Command {}

  record PrivateKey(UnitId radio, Urgency urgency) implements Command {}

  record PrivateUnkey(UnitId radio) implements Command {}

  record PrivateAsk(UnitId radio, UnitRequest request) implements Command {}
}
