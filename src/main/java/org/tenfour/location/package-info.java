/** Where users are (TS 24.379 clause 13), and the areas that they enter and leave. */
@NullMarked
package org.tenfour.location;

import org.jspecify.annotations.NullMarked;
