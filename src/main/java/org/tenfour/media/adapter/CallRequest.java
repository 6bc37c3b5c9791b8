package org.tenfour.media.adapter;

import jakarta.resource.spi.ConnectionRequestInfo;
import org.tenfour.floor.FloorRules;
import org.tenfour.media.MediaListener;

/** What call control passes through the container when it opens a call. */
record CallRequest(FloorRules rules, MediaListener listener) implements ConnectionRequestInfo {}
