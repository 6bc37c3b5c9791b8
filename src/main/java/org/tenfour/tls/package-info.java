/** The certificate that the server presents for HTTPS and for SIP over TLS. */
@NullMarked
package org.tenfour.tls;

import org.jspecify.annotations.NullMarked;
