/** Passes Interworking Security Data messages between radio systems and handsets. */
@NullMarked
package org.tenfour.intersd;

import org.jspecify.annotations.NullMarked;
