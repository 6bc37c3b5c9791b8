/**
 * The seam between the controlling role and whoever stands behind a participant. Nothing here knows
 * whether that is a handset, a partner system, a radio or a browser.
 */
@NullMarked
package org.tenfour.call;

import org.jspecify.annotations.NullMarked;
