/** The command {@code tenfour demo}. */
@NullMarked
package org.tenfour.cli.demo;

import org.jspecify.annotations.NullMarked;
