package org.tenfour.sip.support;

import org.tenfour.directory.Partner;
import org.tenfour.wire.sip.Flow;

/** The partner that is proven to have sent a request, and the flow on which it came. */
public record Peer(Partner partner, Flow flow) {}
