/** What SIP code on both sides of the wire shares. */
@NullMarked
package org.tenfour.wire.sip;

import org.jspecify.annotations.NullMarked;
