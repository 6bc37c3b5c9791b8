package org.tenfour.media;

/** The outbound contract of the media resource adapter. */
public interface MediaConnectionFactory {
  /** Opens the media plane of one call. The listener is called on the call's media loop. */
  MediaSession open(MediaListener listener) throws MediaUnavailableException;
}
