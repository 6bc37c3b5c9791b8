/** The packets of radio gateways. */
@NullMarked
package org.tenfour.wire.radio;

import org.jspecify.annotations.NullMarked;
