/** The commands. */
@NullMarked
package org.tenfour.cli;

import org.jspecify.annotations.NullMarked;
