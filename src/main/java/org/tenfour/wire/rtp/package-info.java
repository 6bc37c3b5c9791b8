/** RTP (RFC 3550) and its AMR-WB payload (RFC 4867). */
@NullMarked
package org.tenfour.wire.rtp;

import org.jspecify.annotations.NullMarked;
