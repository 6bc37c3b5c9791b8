package org.tenfour.publication;

/**
 * What the 200 to a PUBLISH carries.
 *
 * @param tag for SIP-ETag, a token that needs no quotes
 * @param expires for Expires, in seconds; 0 after a removal
 */
public record Published(String tag, long expires) {}
