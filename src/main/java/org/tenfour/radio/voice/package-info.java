/**
 * Speech between a link and a call: keying, buffering, pacing and transcoding. Nothing here has a
 * socket.
 */
@NullMarked
package org.tenfour.radio.voice;

import org.jspecify.annotations.NullMarked;
