package org.tenfour.wire.rtp;

/** How one leg carries AMR-WB: its payload type and its RFC 4867 packing. */
public record AmrFormat(int payloadType, boolean octetAligned) {}
