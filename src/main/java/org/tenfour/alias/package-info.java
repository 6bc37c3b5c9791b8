/** Functional aliases: who has taken on which role (TS 24.379 9A). */
@NullMarked
package org.tenfour.alias;

import org.jspecify.annotations.NullMarked;
