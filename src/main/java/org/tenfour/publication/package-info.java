/** Event state that clients PUBLISH (RFC 3903), kept per user and client, in memory and on disk. */
@NullMarked
package org.tenfour.publication;

import org.jspecify.annotations.NullMarked;
