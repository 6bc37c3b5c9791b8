/** Who a client is, where it can be reached, and how it wants to be called. */
@NullMarked
package org.tenfour.registration;

import org.jspecify.annotations.NullMarked;
