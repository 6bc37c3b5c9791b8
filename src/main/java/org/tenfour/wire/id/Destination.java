package org.tenfour.wire.id;

/** Whom speech on a radio link is for: a talkgroup, or one radio in its private call. */
public sealed interface Destination permits Talkgroup, UnitId {
  int number();
}
