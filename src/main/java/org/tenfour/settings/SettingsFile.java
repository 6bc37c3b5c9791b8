package org.tenfour.settings;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file of KEY=VALUE lines, as any editor saves it. A backslash is an ordinary character. */
final class SettingsFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char UNDECODABLE = 0xFFFD;
  private static final Pattern QUOTED = Pattern.compile("([\"'])(.*?)\\1(?:\\s++#.*)?");
  private static final Pattern COMMENT = Pattern.compile("\\s#.*");

  private SettingsFile() {}

  static List<Assignment> read(Path file) {
    List<String> lines = text(file).lines().toList();
    List<Assignment> assignments = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.isEmpty() || line.startsWith("#") || line.startsWith(";")) {
        continue;
      }
      String origin = file + " line " + (i + 1);
      if (line.indexOf(UNDECODABLE) >= 0) {
        throw new SettingsException(origin + ": the text is neither UTF-8 nor UTF-16");
      }
      Assignment written = Assignment.parse(line, origin);
      assignments.add(new Assignment(written.key(), bare(written.value(), origin), origin));
    }
    return assignments;
  }

  /** Without its blanks, quotes and trailing comment. */
  private static String bare(String written, String origin) {
    String value = written.strip();
    if (!value.startsWith("\"") && !value.startsWith("'")) {
      return COMMENT.matcher(written).replaceFirst("").strip();
    }
    Matcher quoted = QUOTED.matcher(value);
    if (!quoted.matches()) {
      throw new SettingsException(
          origin + ": the value starts with a quote but does not end with one");
    }
    return quoted.group(2);
  }

  private static String text(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (NoSuchFileException e) {
      throw unreadable(file, "no such file");
    } catch (AccessDeniedException e) {
      throw unreadable(file, "permission denied");
    } catch (IOException e) {
      throw unreadable(file, String.valueOf(e.getMessage()));
    }
    if (bytes.length > MAX_BYTES) {
      throw unreadable(file, "it is larger than 1 MiB");
    }
    String text = new String(bytes, charset(bytes));
    return text.indexOf(BYTE_ORDER_MARK) == 0 ? text.substring(1) : text;
  }

  /** Without a byte order mark, UTF-16 shows in the zero half of the first character. */
  private static Charset charset(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if (bytes[0] == (byte) 0xFE || bytes[0] == 0) {
      return UTF_16BE;
    }
    return bytes[0] == (byte) 0xFF || bytes[1] == 0 ? UTF_16LE : UTF_8;
  }

  private static SettingsException unreadable(Path file, String reason) {
    return new SettingsException("cannot read the settings file " + file + ": " + reason);
  }
}
