package org.tenfour.sip.event;

import java.util.OptionalLong;
import javax.servlet.sip.URI;
import org.tenfour.sip.support.Sender;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;

/**
 * An authenticated SUBSCRIBE that starts a subscription.
 *
 * @param target the Request-URI
 * @param expires the Expires header, in seconds
 */
record Subscribe(Sender sender, URI target, OptionalLong expires, McpttInfo info, Body body) {}
