package org.tenfour.cli.radio;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.tenfour.client.ClientException;
import org.tenfour.radio.link.Origin;

/** The way from the radio to the server. Its methods throw a ClientException with the cause. */
interface Uplink {
  /** Returns once the radio may talk. */
  void key() throws InterruptedException;

  void speech(short[] frame);

  void unkey() throws InterruptedException;

  /** Sends an event of the WebSocket link in the radio's name, and waits for its result. */
  void ask(ObjectNode event) throws InterruptedException;

  void close();

  static void requireUnit(Origin self) {
    if (self.unit().isEmpty()) {
      throw new ClientException("a private call needs --unit");
    }
  }
}
