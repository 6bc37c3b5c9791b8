/** The floor control server of TS 24.380 6.3, as state machines that know no sockets. */
@NullMarked
package org.tenfour.floor;

import org.jspecify.annotations.NullMarked;
