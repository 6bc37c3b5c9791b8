/** Running the server from the command line. */
@NullMarked
package org.tenfour.cli.serve;

import org.jspecify.annotations.NullMarked;
