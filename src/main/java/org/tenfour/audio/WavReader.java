package org.tenfour.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads an uncompressed WAV file of any rate and channel count as 16 kHz mono. */
public final class WavReader {
  private static final int MAX_MEGABYTES = 256;
  private static final int MAX_MINUTES = 30;
  private static final int RIFF_HEADER = 12;
  private static final int CHUNK_HEADER = 8;

  private WavReader() {}

  /** Reads a file. The exception's message names the file and what is wrong with it. */
  public static short[] read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    } catch (NoSuchFileException e) {
      throw new IOException("cannot read " + file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new IOException("cannot read " + file + ": permission denied", e);
    } catch (IOException e) {
      throw new IOException("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  /** Reads a stream to its end. */
  public static short[] read(InputStream in) throws IOException {
    if (!new String(in.readNBytes(RIFF_HEADER), ISO_8859_1).matches("(?s)(RIFF|RF64).{4}WAVE")) {
      throw new IOException("it is not a WAV file");
    }
    byte[] chunks = in.readNBytes(MAX_MEGABYTES << 20);
    if (in.read() >= 0) {
      throw new IOException("it is larger than " + MAX_MEGABYTES + " MB");
    }
    WavFormat format = WavFormat.read(chunk(chunks, "fmt "));
    ByteBuffer data = chunk(chunks, "data");
    int frames = data.remaining() / format.frameOctets();
    if (frames > MAX_MINUTES * 60L * format.rate()) {
      throw new IOException("it is longer than " + MAX_MINUTES + " minutes");
    }
    float[] mono = new float[frames];
    for (int i = 0; i < frames; i++) {
      mono[i] = format.nextMono(data);
    }
    short[] speech = Resampler.toSpeechRate(mono, format.rate());
    if (speech.length == 0) {
      throw new IOException("it holds no sound");
    }
    return speech;
  }

  private static ByteBuffer chunk(byte[] chunks, String name) throws IOException {
    ByteBuffer all = ByteBuffer.wrap(chunks).order(ByteOrder.LITTLE_ENDIAN);
    long next = 0;
    while (next + CHUNK_HEADER <= chunks.length) {
      int start = (int) next + CHUNK_HEADER;
      long length = Integer.toUnsignedLong(all.getInt(start - 4));
      if (new String(chunks, (int) next, 4, ISO_8859_1).equals(name)) {
        // A program that writes to a pipe cannot know the length, and puts 0 or a huge one.
        int rest = chunks.length - start;
        int real = length == 0 || length > rest ? rest : (int) length;
        return all.slice(start, real).order(ByteOrder.LITTLE_ENDIAN);
      }
      next = start + length + length % 2;
    }
    throw new IOException("it has no \"" + name.strip() + "\" chunk");
  }
}
