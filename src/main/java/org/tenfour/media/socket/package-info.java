/** UDP sockets on Netty's event loops, read and written without Netty's per-packet objects. */
@NullMarked
package org.tenfour.media.socket;

import org.jspecify.annotations.NullMarked;
