/** Which groups each of a user's clients takes part in (TS 24.379 9). */
@NullMarked
package org.tenfour.affiliation;

import org.jspecify.annotations.NullMarked;
