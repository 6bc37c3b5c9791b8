/** The controlling role for group calls. Each group's events run one at a time, in order. */
@NullMarked
package org.tenfour.call.group;

import org.jspecify.annotations.NullMarked;
