package org.tenfour.directory;

/** An emergency alert area: a client that enters it raises an alert (TS 24.379 12.1.1.6). */
public record AlertArea(String name, Area area) {}
