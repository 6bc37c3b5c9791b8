/** {@code tenfour bench}: measures a server in a process of its own. */
@NullMarked
package org.tenfour.cli.bench;

import org.jspecify.annotations.NullMarked;
