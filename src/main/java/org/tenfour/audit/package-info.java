/** The durable record of who used a power over others. */
@NullMarked
package org.tenfour.audit;

import org.jspecify.annotations.NullMarked;
