/** SDP (RFC 4566) as MCPTT uses it: one speech stream and one floor control channel. */
@NullMarked
package org.tenfour.wire.sdp;

import org.jspecify.annotations.NullMarked;
