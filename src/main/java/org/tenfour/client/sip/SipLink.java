package org.tenfour.client.sip;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.sip.Transport;

/** The one path to the server, which is the outbound proxy for every request. */
public interface SipLink {
  /** Told what happens on the link. */
  interface Listener {
    void received(SipMessage message);

    /** Called at most once, and not after {@link SipLink#close()}. */
    void lost(IOException cause);
  }

  void listen(Listener listener);

  Transport transport();

  InetSocketAddress local();

  void send(SipMessage message);

  /** RFC 5626 3.5.1. */
  void sendKeepAlive();

  void close();
}
