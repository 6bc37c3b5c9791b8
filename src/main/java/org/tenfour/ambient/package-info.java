/** Ambient listening (TS 24.379 11.1.6): who may, what is logged, and what ends it. */
@NullMarked
package org.tenfour.ambient;

import org.jspecify.annotations.NullMarked;
