package org.tenfour.call;

import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

/** One client of one user. It holds at most one seat in a call. */
public record Party(McpttId user, ClientId client) {}
