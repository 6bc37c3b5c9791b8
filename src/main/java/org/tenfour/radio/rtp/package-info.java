/** G.711 in RTP, keyed by packets or by VOX, and the link that is nothing more. */
@NullMarked
package org.tenfour.radio.rtp;

import org.jspecify.annotations.NullMarked;
