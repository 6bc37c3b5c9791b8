/** The link for gateway makers: JSON events and PCM over a WebSocket. */
@NullMarked
package org.tenfour.radio.websocket;

import org.jspecify.annotations.NullMarked;
