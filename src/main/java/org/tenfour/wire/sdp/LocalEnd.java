package org.tenfour.wire.sdp;

import java.net.InetAddress;

/**
 * What the writer of a description says about itself.
 *
 * @param sessionId of the o= line; the same throughout a dialog
 * @param version of the o= line; one higher whenever the description differs from the last
 * @param floorPort unused when the description has no floor channel
 */
public record LocalEnd(
    long sessionId, long version, InetAddress address, int voicePort, int floorPort) {}
