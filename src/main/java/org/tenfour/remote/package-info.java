/** One user has another's client start a group call (TS 24.379 10.1.5). */
@NullMarked
package org.tenfour.remote;

import org.jspecify.annotations.NullMarked;
