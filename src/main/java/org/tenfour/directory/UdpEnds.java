package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * The two ends of a link over UDP.
 *
 * @param anyPeerPort the gateway sends from another port than that on which it listens
 */
public record UdpEnds(SocketName listen, SocketName peer, boolean anyPeerPort) {
  static UdpEnds read(Fields fields, int listenPort, int peerPort) {
    return new UdpEnds(
        fields.identity("listen", SocketName::parse).orElse(loopback(listenPort)),
        fields.identity("peer", SocketName::parse).orElse(loopback(peerPort)),
        fields.flag("anyPeerPort").orElse(false));
  }

  /** For a link that is not multicast, which would hear itself. */
  UdpEnds requireApart(Fields fields) {
    if (listen.equals(peer)) {
      throw fields.invalid("peer", "is the address on which the link itself listens");
    }
    return this;
  }

  void write(ObjectNode json) {
    json.put("listen", listen.toString())
        .put("peer", peer.toString())
        .put("anyPeerPort", anyPeerPort);
  }

  private static SocketName loopback(int port) {
    return new SocketName("127.0.0.1", port);
  }
}
