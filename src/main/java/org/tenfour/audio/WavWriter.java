package org.tenfour.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Writes 16 kHz mono speech. The file is a valid WAV after every write, closed or not. */
public final class WavWriter implements Closeable {
  private static final int HEADER_OCTETS = 44;
  private static final long MAX_DATA_OCTETS = 0xFFFF_FFFFL - HEADER_OCTETS;

  // Not a FileChannel, which closes when its thread is interrupted.
  private final RandomAccessFile file;
  private long dataOctets;

  /** Creates the file, or empties it. */
  public WavWriter(Path path) throws IOException {
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (FileNotFoundException e) {
      throw new IOException("cannot write " + e.getMessage(), e);
    }
    try {
      writeHeader();
      if (file.length() > HEADER_OCTETS) {
        file.setLength(HEADER_OCTETS);
      }
    } catch (IOException e) {
      file.close();
      throw new IOException("cannot write " + path + " (" + e.getMessage() + ")", e);
    }
  }

  public synchronized void write(short[] samples) throws IOException {
    ByteBuffer data = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    if (dataOctets + data.capacity() > MAX_DATA_OCTETS) {
      throw new IOException("a WAV file holds at most 4 GB");
    }
    data.asShortBuffer().put(samples);
    // Samples first, so that the header never promises more than is there.
    file.seek(HEADER_OCTETS + dataOctets);
    file.write(data.array());
    dataOctets += data.capacity();
    writeHeader();
  }

  private void writeHeader() throws IOException {
    ByteBuffer header = ByteBuffer.allocate(HEADER_OCTETS).order(ByteOrder.LITTLE_ENDIAN);
    header.put("RIFF".getBytes(US_ASCII)).putInt((int) (HEADER_OCTETS - 8 + dataOctets));
    header.put("WAVEfmt ".getBytes(US_ASCII)).putInt(16).putShort((short) 1).putShort((short) 1);
    header.putInt(AmrWb.SAMPLE_RATE).putInt(2 * AmrWb.SAMPLE_RATE);
    header.putShort((short) 2).putShort((short) 16);
    header.put("data".getBytes(US_ASCII)).putInt((int) dataOctets);
    file.seek(0);
    file.write(header.array());
  }

  @Override
  public synchronized void close() throws IOException {
    file.close();
  }
}
