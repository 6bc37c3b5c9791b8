/** Formats, each read and written in one place. Depends on nothing else in Tenfour. */
@NullMarked
package org.tenfour.wire;

import org.jspecify.annotations.NullMarked;
