/** The participating role: who is this user, what may they do, and where are they. */
@NullMarked
package org.tenfour.participating;

import org.jspecify.annotations.NullMarked;
