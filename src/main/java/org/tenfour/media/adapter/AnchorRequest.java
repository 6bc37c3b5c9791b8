package org.tenfour.media.adapter;

import jakarta.resource.spi.ConnectionRequestInfo;
import java.util.function.Consumer;
import org.tenfour.wire.floor.CallControl;

/** What call control passes through the container when it opens a pre-established session. */
record AnchorRequest(Consumer<CallControl.Acknowledge> listener) implements ConnectionRequestInfo {}
