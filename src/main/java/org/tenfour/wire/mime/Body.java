package org.tenfour.wire.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;

/** The documents of one message, in order. One is written alone, several as multipart/mixed. */
public final class Body {
  public static final int MAX_BYTES = 1 << 20;
  public static final int MAX_PARTS = 32;
  public static final int MAX_DEPTH = 4;
  public static final Body EMPTY = of();

  private final List<Part> parts;
  private final String boundary;

  private Body(List<Part> parts) {
    this.parts = List.copyOf(parts);
    this.boundary = parts.size() < 2 ? "" : boundaryOutside(parts);
  }

  public static Body of(Part... parts) {
    return new Body(List.of(parts));
  }

  public static Body of(List<Part> parts) {
    return new Body(parts);
  }

  /** No content, or only blanks without a type, is the empty body. */
  public static Body read(@Nullable String contentType, byte @Nullable [] bytes) {
    if (bytes == null || bytes.length == 0) {
      return EMPTY;
    }
    if (bytes.length > MAX_BYTES) {
      throw new MalformedException("the body is larger than " + MAX_BYTES + " bytes");
    }
    if (contentType == null) {
      if (new String(bytes, ISO_8859_1).isBlank()) {
        return EMPTY;
      }
      throw new MalformedException("the body has no Content-Type");
    }
    return new Body(MultipartReader.read(contentType, bytes));
  }

  public List<Part> parts() {
    return parts;
  }

  public boolean isEmpty() {
    return parts.isEmpty();
  }

  /** The first document of this type, at any depth. */
  public Optional<Part> part(String mediaType) {
    String wanted = MediaTypes.canonical(mediaType);
    return parts.stream().filter(part -> part.mediaType().equals(wanted)).findFirst();
  }

  /** The value of the Content-Type header. The empty body has none: ask {@link #isEmpty} first. */
  public String contentType() {
    return switch (parts.size()) {
      case 0 -> throw new IllegalStateException("an empty body has no type");
      case 1 -> parts.get(0).mediaType();
      default -> "multipart/mixed;boundary=" + boundary;
    };
  }

  public byte[] bytes() {
    if (parts.size() < 2) {
      return parts.isEmpty() ? new byte[0] : parts.get(0).bytes();
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Part part : parts) {
      out.writeBytes(latin("--" + boundary + "\r\nContent-Type: " + part.mediaType() + "\r\n\r\n"));
      out.writeBytes(part.bytes());
      out.writeBytes(latin("\r\n"));
    }
    out.writeBytes(latin("--" + boundary + "--\r\n"));
    return out.toByteArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Body body && parts.equals(body.parts);
  }

  @Override
  public int hashCode() {
    return parts.hashCode();
  }

  @Override
  public String toString() {
    return parts.toString();
  }

  private static String boundaryOutside(List<Part> parts) {
    String boundary = "tenfour";
    while (occurs("--" + boundary, parts)) {
      boundary = "tenfour" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    }
    return boundary;
  }

  private static boolean occurs(String text, List<Part> parts) {
    return parts.stream().anyMatch(part -> new String(part.bytes(), ISO_8859_1).contains(text));
  }

  private static byte[] latin(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
