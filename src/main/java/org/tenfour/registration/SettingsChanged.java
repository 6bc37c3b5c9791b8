package org.tenfour.registration;

import org.tenfour.wire.id.McpttId;

/** The CDI event for a change in a user's service settings. Its observers must not block. */
public record SettingsChanged(McpttId user) {}
