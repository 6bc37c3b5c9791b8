package org.tenfour.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import javax.servlet.http.HttpServletResponse;
import org.tenfour.directory.StoredDirectory.Saved;

/** A successful outcome, yet to be written. */
interface Answer {
  String JSON = "application/json";
  Answer NO_CONTENT = response -> response.setStatus(HttpServletResponse.SC_NO_CONTENT);

  void send(HttpServletResponse response) throws IOException;

  static Answer of(int status, JsonNode json) {
    return response -> JsonBodies.send(response, status, JSON, json);
  }

  static Answer ok(JsonNode json) {
    return of(HttpServletResponse.SC_OK, json);
  }

  static <T> Answer list(List<T> entries, Function<T, JsonNode> writer) {
    return ok(JsonNodeFactory.instance.arrayNode().addAll(entries.stream().map(writer).toList()));
  }

  static <T> Answer saved(Saved<T> saved, Function<T, JsonNode> writer) {
    int status = saved.created() ? HttpServletResponse.SC_CREATED : HttpServletResponse.SC_OK;
    return of(status, writer.apply(saved.entry()));
  }
}
