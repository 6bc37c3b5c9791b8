/** Radio links that are SIP calls with G.711, in the manner of BSI. */
@NullMarked
package org.tenfour.radio.sip;

import org.jspecify.annotations.NullMarked;
