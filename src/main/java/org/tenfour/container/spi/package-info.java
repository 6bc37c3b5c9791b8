/** What the application needs from a SIP container beyond JSR 289. */
@NullMarked
package org.tenfour.container.spi;

import org.jspecify.annotations.NullMarked;
