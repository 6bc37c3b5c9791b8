package org.tenfour.registration;

import org.tenfour.wire.id.McpttId;

/**
 * The CDI event for a client that has become reachable: it has a new binding, has moved to a new
 * flow or has restarted. It follows the 200, and a refresh causes none. Observers must not block.
 */
public record Registered(McpttId user) {}
