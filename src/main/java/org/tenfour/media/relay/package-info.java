/** One call's media plane: whose packet is this, and to whom does it go. */
@NullMarked
package org.tenfour.media.relay;

import org.jspecify.annotations.NullMarked;
