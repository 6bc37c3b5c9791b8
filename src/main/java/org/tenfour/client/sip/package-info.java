/**
 * A light SIP user agent that talks to one server. Each agent lives on one event loop, which it
 * shares with many others, so nothing here blocks or locks.
 */
@NullMarked
package org.tenfour.client.sip;

import org.jspecify.annotations.NullMarked;
