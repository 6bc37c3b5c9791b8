/**
 * SIP over UDP, TCP and TLS on Netty, under the JAIN SIP stack. The stack's own transports reorder
 * a call's messages, block on a peer that stops reading, and dial back into NATs.
 */
@NullMarked
package org.tenfour.container.transport;

import org.jspecify.annotations.NullMarked;
