package org.tenfour.floor;

/** A wish for the floor. */
record Request(FloorParticipant from, Rank rank) {}
