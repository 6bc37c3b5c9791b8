package org.tenfour.wire.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One document in a body. */
public final class Part {
  private final String mediaType;
  private final byte[] bytes;

  public Part(String contentType, byte[] bytes) {
    this.mediaType = MediaTypes.canonical(contentType);
    this.bytes = bytes.clone();
  }

  /** In lower case, without parameters. */
  public String mediaType() {
    return mediaType;
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  public String text() {
    return new String(bytes, UTF_8);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Part part
        && mediaType.equals(part.mediaType)
        && Arrays.equals(bytes, part.bytes);
  }

  @Override
  public int hashCode() {
    return 31 * mediaType.hashCode() + Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return mediaType + " (" + bytes.length + " bytes)";
  }
}
