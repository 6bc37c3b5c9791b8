package org.tenfour.sip.event;

import java.util.OptionalLong;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.xml.McpttInfo;

/**
 * An authenticated SUBSCRIBE that starts a subscription.
 *
 * @param subscriber a user of ours or of a partner's, or a partner's group
 * @param client that of the sender's binding
 * @param target the Request-URI
 * @param expires the Expires header, in seconds
 */
record Subscribe(
    McpttId subscriber,
    @Nullable ClientId client,
    Flow flow,
    URI target,
    OptionalLong expires,
    McpttInfo info,
    Body body) {}
