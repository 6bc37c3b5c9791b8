/** The SIP form of a participant: one dialog with one client. */
@NullMarked
package org.tenfour.sip.call;

import org.jspecify.annotations.NullMarked;
