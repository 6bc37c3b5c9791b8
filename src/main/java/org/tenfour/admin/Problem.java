package org.tenfour.admin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** A refusal, sent as the problem details of RFC 9457. */
final class Problem extends RuntimeException {
  /** The titles are those of RFC 9110, as the type about:blank asks. */
  enum Kind {
    BAD_REQUEST(400, "Bad Request"),
    UNAUTHORIZED(401, "Unauthorized"),
    NOT_FOUND(404, "Not Found"),
    METHOD_NOT_ALLOWED(405, "Method Not Allowed"),
    CONFLICT(409, "Conflict"),
    TOO_LARGE(413, "Content Too Large"),
    TOO_MANY_REQUESTS(429, "Too Many Requests"),
    INTERNAL_ERROR(500, "Internal Server Error"),
    UNAVAILABLE(503, "Service Unavailable");

    private final int status;
    private final String title;

    Kind(int status, String title) {
      this.status = status;
      this.title = title;
    }
  }

  private final Kind kind;
  private final Map<String, String> headers = new LinkedHashMap<>();
  private @Nullable String path;

  Problem(Kind kind, String detail) {
    super(detail, null, false, false);
    this.kind = kind;
  }

  static Problem methodNotAllowed(String allowed) {
    return new Problem(Kind.METHOD_NOT_ALLOWED, "this resource takes " + allowed)
        .withHeader("Allow", allowed);
  }

  Problem withHeader(String name, String value) {
    headers.put(name, value);
    return this;
  }

  /** Adds the JSON path of the field at fault. */
  Problem at(String jsonPath) {
    path = jsonPath;
    return this;
  }

  int status() {
    return kind.status;
  }

  void send(HttpServletResponse response) throws IOException {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("type", "about:blank")
            .put("title", kind.title)
            .put("status", kind.status)
            .put("detail", getMessage());
    if (path != null) {
      json.put("path", path);
    }
    headers.forEach(response::setHeader);
    JsonBodies.send(response, kind.status, "application/problem+json", json);
  }
}
