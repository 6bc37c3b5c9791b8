/** A call's user plane at the client: its two UDP ports, and speech to and from RTP. */
@NullMarked
package org.tenfour.client.voice;

import org.jspecify.annotations.NullMarked;
