package org.tenfour.wire.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;

/** Flattens a body into its documents. Works on Latin-1 text, where a character is a byte. */
final class MultipartReader {
  private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]+");

  private final List<Part> parts = new ArrayList<>();
  private int entities;

  private MultipartReader() {}

  static List<Part> read(String contentType, byte[] bytes) {
    MultipartReader reader = new MultipartReader();
    reader.content(contentType, new String(bytes, ISO_8859_1), 0);
    return reader.parts;
  }

  private void content(String contentType, String content, int depth) {
    if (!MediaTypes.canonical(contentType).startsWith("multipart/")) {
      parts.add(new Part(contentType, content.getBytes(ISO_8859_1)));
    } else if (depth == Body.MAX_DEPTH) {
      throw new MalformedException("multipart is nested deeper than " + Body.MAX_DEPTH);
    } else {
      split("--" + MediaTypes.boundary(contentType), content, depth + 1);
    }
  }

  private void split(String delimiter, String content, int depth) {
    int partStart = -1;
    int line = 0;
    while (line < content.length()) {
      int next = nextLine(content, line);
      if (next - line >= delimiter.length() && content.startsWith(delimiter, line)) {
        String rest = content.substring(line + delimiter.length(), next).trim();
        boolean last = rest.equals("--");
        if ((last || rest.isEmpty()) && partStart >= 0) {
          entity(withoutLineEnd(content.substring(partStart, line)), depth);
        }
        if (last) {
          return;
        }
        partStart = rest.isEmpty() ? next : partStart;
      }
      line = next;
    }
    throw new MalformedException(
        partStart < 0
            ? "the multipart body does not hold its boundary"
            : "the multipart body has no closing boundary");
  }

  private void entity(String entity, int depth) {
    if (++entities > Body.MAX_PARTS) {
      throw new MalformedException("the body has more than " + Body.MAX_PARTS + " parts");
    }
    int blank = 0;
    while (blank < entity.length()
        && !entity.startsWith("\n", blank)
        && !entity.startsWith("\r\n", blank)) {
      blank = nextLine(entity, blank);
    }
    String contentType = "text/plain";
    String content = entity.substring(nextLine(entity, blank));
    boolean base64 = false;
    for (String header :
        FOLD.matcher(entity.substring(0, blank)).replaceAll(" ").lines().toList()) {
      int colon = header.indexOf(':');
      if (colon < 0) {
        throw new MalformedException("a header of a body part has no colon");
      }
      String name = header.substring(0, colon).strip();
      String value = header.substring(colon + 1).strip();
      if (name.equalsIgnoreCase("Content-Type") || name.equalsIgnoreCase("c")) {
        contentType = value;
      } else if (name.equalsIgnoreCase("Content-Transfer-Encoding")) {
        base64 = value.equalsIgnoreCase("base64");
      }
    }
    content(contentType, base64 ? decode(content) : content, depth);
  }

  private static String decode(String base64) {
    try {
      return new String(Base64.getMimeDecoder().decode(base64), ISO_8859_1);
    } catch (IllegalArgumentException e) {
      throw new MalformedException("a body part is not the base64 that it claims to be", e);
    }
  }

  private static int nextLine(String text, int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end + 1;
  }

  /** The line end before a delimiter belongs to the delimiter. */
  private static String withoutLineEnd(String text) {
    int length = text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
    return text.substring(0, text.length() - length);
  }
}
