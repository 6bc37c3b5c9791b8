/** The command {@code tenfour client}. */
@NullMarked
package org.tenfour.cli.client;

import org.jspecify.annotations.NullMarked;
