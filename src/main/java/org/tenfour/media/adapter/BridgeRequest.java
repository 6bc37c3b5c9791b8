package org.tenfour.media.adapter;

import jakarta.resource.spi.ConnectionRequestInfo;

/** What call control passes through the container when it opens a bridge. */
record BridgeRequest() implements ConnectionRequestInfo {}
