package org.tenfour.container.spi;

/**
 * The headers of a request that reach a servlet under another name, so that the engine leaves them
 * alone.
 */
public final class ReceivedHeaders {
  /** Replaces (RFC 3891), which names a dialog of the called client. */
  public static final String REPLACES = "Tenfour-Replaces";

  private ReceivedHeaders() {}

  public static String nameOf(String header) {
    return header.equalsIgnoreCase("Replaces") ? REPLACES : header;
  }
}
