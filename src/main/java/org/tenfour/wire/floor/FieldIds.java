package org.tenfour.wire.floor;

/** The two numberings of the fields. A peer is answered in the one that it uses. */
public enum FieldIds {
  /** From 0. */
  CURRENT,
  /** From 102, as in early Release 13. There is no SSRC field among them. */
  LEGACY
}
