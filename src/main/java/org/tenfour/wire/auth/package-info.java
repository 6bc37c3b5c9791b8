/** Digest, AKA and security agreement, for the side that asks and the side that answers. */
@NullMarked
package org.tenfour.wire.auth;

import org.jspecify.annotations.NullMarked;
