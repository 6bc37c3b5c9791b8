package org.tenfour.wire.floor;

/**
 * Where a talker is (TS 24.380 8.2.3.21).
 *
 * @param type 0 for none, 1 for a cell, 6 for coordinates, and so on
 * @param hex the octets after the type, whose layout depends on it
 */
public record FloorLocation(int type, String hex) {}
