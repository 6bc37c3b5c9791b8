/** The XML bodies of MCPTT, on one safe reader and one writer. */
@NullMarked
package org.tenfour.wire.xml;

import org.jspecify.annotations.NullMarked;
