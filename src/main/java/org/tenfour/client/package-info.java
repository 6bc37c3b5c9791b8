/** The MCPTT client as a library. Start at {@link org.tenfour.client.McpttClient}. */
@NullMarked
package org.tenfour.client;

import org.jspecify.annotations.NullMarked;
