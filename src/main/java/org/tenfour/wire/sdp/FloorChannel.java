package org.tenfour.wire.sdp;

import java.net.InetSocketAddress;

/** The floor control channel of a description (TS 24.380 4.3.3). */
public record FloorChannel(InetSocketAddress address, FloorParameters parameters) {}
