package org.tenfour.call;

import org.tenfour.wire.sdp.FloorParameters;

/** The controlling role's yes to a change within a call. */
public record Renegotiated(FloorParameters floor, Sequel sequel) {}
