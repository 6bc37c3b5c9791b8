/** A simulated radio, with the gateway that it would need. */
@NullMarked
package org.tenfour.cli.radio;

import org.jspecify.annotations.NullMarked;
