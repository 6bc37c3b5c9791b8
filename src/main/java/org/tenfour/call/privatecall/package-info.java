/** The controlling role of private, first-to-answer and ambient listening calls. */
@NullMarked
package org.tenfour.call.privatecall;

import org.jspecify.annotations.NullMarked;
