/** Time and ordering, handed to whatever needs them so that a test can move the clock. */
@NullMarked
package org.tenfour.time;

import org.jspecify.annotations.NullMarked;
