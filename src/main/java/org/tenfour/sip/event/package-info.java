/** PUBLISH (RFC 3903) and SUBSCRIBE with NOTIFY (RFC 6665), for each event package. */
@NullMarked
package org.tenfour.sip.event;

import org.jspecify.annotations.NullMarked;
