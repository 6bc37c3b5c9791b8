/** MESSAGE requests outside a dialog, in both directions. */
@NullMarked
package org.tenfour.sip.message;

import org.jspecify.annotations.NullMarked;
