/**
 * Pre-established sessions at the participating function, and the calls on them (TS 24.379 8, TS
 * 24.380 9.3).
 */
@NullMarked
package org.tenfour.preestablished;

import org.jspecify.annotations.NullMarked;
