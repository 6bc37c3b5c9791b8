package org.tenfour.container.spi;

/** A CDI event: the server is about to stop, and can still send SIP. */
public record Stopping() {}
