package org.tenfour.capture;

import java.io.Closeable;

/** A capture as its owner sees it. */
public interface OpenCapture extends Capture, Closeable {
  /** Packets left out because the disk was slow or failed. */
  long dropped();

  /** Writes what is waiting and closes the file. Harmless when repeated. */
  @Override
  void close();
}
