package org.tenfour.media;

/** The server's ports for one leg. */
public record LocalMedia(int voicePort, int floorPort) {}
