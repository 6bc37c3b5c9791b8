/** Message bodies: one document, or several in a multipart (RFC 2046 5.1, RFC 5621). */
@NullMarked
package org.tenfour.wire.mime;

import org.jspecify.annotations.NullMarked;
