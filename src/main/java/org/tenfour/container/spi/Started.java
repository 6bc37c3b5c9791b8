package org.tenfour.container.spi;

/** A CDI event: the server has opened its SIP ports. */
public record Started() {}
