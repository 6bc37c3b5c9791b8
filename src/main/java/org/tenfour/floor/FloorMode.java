package org.tenfour.floor;

/** How a request is met while somebody talks (TS 24.380 4.1.1). */
public enum FloorMode {
  /** One talker; others queue or pre-empt. */
  NORMAL,
  /** A pre-emptive request overrides without revoking (6.3.6). */
  DUAL,
  /** Every new request wins. */
  AUDIO_CUT_IN,
  /** Several talk at once. */
  MULTI_TALKER
}
