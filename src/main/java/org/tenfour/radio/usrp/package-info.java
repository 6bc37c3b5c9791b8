/** The USRP link. */
@NullMarked
package org.tenfour.radio.usrp;

import org.jspecify.annotations.NullMarked;
