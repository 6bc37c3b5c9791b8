/** The link to P25 and DMR radios through dvmbridge. */
@NullMarked
package org.tenfour.radio.dvmbridge;

import org.jspecify.annotations.NullMarked;
