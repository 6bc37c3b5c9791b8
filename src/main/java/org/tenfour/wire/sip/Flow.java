package org.tenfour.wire.sip;

import java.net.InetSocketAddress;

/**
 * The path on which a peer's messages really arrive (RFC 5626 2.1).
 *
 * @param connection tells apart successive connections from one address; 0 on UDP
 */
public record Flow(Transport transport, InetSocketAddress remote, long connection) {}
