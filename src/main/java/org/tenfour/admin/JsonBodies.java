package org.tenfour.admin;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import javax.servlet.http.HttpServletResponse;
import org.tenfour.admin.Problem.Kind;

/** Reads and writes JSON bodies. The Content-Type is not looked at: curl calls JSON a form. */
final class JsonBodies {
  static final int MAX_BYTES = 8 << 20;
  private static final int MAX_DEPTH = 16;
  private static final int MAX_TOKENS = 1_000_000;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      .maxNestingDepth(MAX_DEPTH)
                      .maxTokenCount(MAX_TOKENS)
                      .maxNameLength(1000)
                      .build())
              .build());

  private JsonBodies() {}

  /** The declared length is -1 when the body comes in chunks. */
  static JsonNode read(InputStream body, long declaredLength) throws IOException {
    if (declaredLength <= MAX_BYTES) {
      byte[] bytes = body.readNBytes(MAX_BYTES + 1);
      if (bytes.length <= MAX_BYTES) {
        return parse(bytes);
      }
    }
    throw new Problem(Kind.TOO_LARGE, "the body is larger than " + (MAX_BYTES >> 20) + " MiB");
  }

  static void send(HttpServletResponse response, int status, String type, JsonNode json)
      throws IOException {
    byte[] bytes = JSON.writeValueAsBytes(json);
    response.setStatus(status);
    response.setContentType(type);
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setContentLength(bytes.length + 1);
    response.getOutputStream().write(bytes);
    response.getOutputStream().write('\n');
  }

  private static JsonNode parse(byte[] bytes) {
    try (JsonParser parser = JSON.createParser(bytes)) {
      try {
        JsonNode json = JSON.readTree(parser);
        if (json == null) {
          throw malformed(parser, "the body is empty; expected a JSON object");
        }
        if (parser.nextToken() != null) {
          throw malformed(parser, "the body holds more than one JSON value");
        }
        return json;
      } catch (IOException e) {
        throw malformed(parser, cause(e));
      }
    } catch (IOException e) {
      throw new Problem(Kind.BAD_REQUEST, "the body is not text in UTF-8 or UTF-16");
    }
  }

  /** In our own words, because Jackson's quote the input, which may be a password. */
  private static String cause(IOException failure) {
    if (failure instanceof StreamConstraintsException) {
      return "the JSON is nested deeper than %d, has over %d tokens, or has an overlong name or number"
          .formatted(MAX_DEPTH, MAX_TOKENS);
    }
    String message = String.valueOf(failure.getMessage());
    if (message.startsWith("Duplicate field")) {
      return "a field is given twice";
    }
    return message.startsWith("Invalid UTF-8")
        ? "the body is not UTF-8"
        : "the body is not valid JSON";
  }

  private static Problem malformed(JsonParser parser, String cause) {
    JsonLocation place = parser.currentLocation();
    return new Problem(
            Kind.BAD_REQUEST,
            cause + " (line " + place.getLineNr() + ", column " + place.getColumnNr() + ")")
        .at(path(parser.getParsingContext()));
  }

  private static String path(JsonStreamContext context) {
    if (context.inRoot()) {
      return "$";
    }
    String parent = path(context.getParent());
    if (context.inArray()) {
      return parent + "[" + context.getCurrentIndex() + "]";
    }
    return context.hasCurrentName() ? parent + "." + context.getCurrentName() : parent;
  }
}
