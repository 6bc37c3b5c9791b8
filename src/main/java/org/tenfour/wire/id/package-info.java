/** Identities as values. Two spellings of one identity are equal. */
@NullMarked
package org.tenfour.wire.id;

import org.jspecify.annotations.NullMarked;
