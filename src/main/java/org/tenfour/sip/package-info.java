/** The SIP servlets. Each reads a request into a command, and writes the outcome as SIP. */
@NullMarked
package org.tenfour.sip;

import org.jspecify.annotations.NullMarked;
