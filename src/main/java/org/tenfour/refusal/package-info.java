/** The one table of reasons for saying no. */
@NullMarked
package org.tenfour.refusal;

import org.jspecify.annotations.NullMarked;
