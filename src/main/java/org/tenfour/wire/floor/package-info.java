/** Floor control messages (TS 24.380 8). */
@NullMarked
package org.tenfour.wire.floor;

import org.jspecify.annotations.NullMarked;
