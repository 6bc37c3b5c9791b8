/** A record of the server's traffic for Wireshark. */
@NullMarked
package org.tenfour.capture;

import org.jspecify.annotations.NullMarked;
