package org.tenfour.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import org.tenfour.Rest;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;

/** For tests that look at the status and the JSON of the API's answers. */
public abstract class ApiInContainer extends InContainer {
  private final Rest api =
      new Rest(URI.create("http://127.0.0.1:" + lab.port("http.port")), Lab.ADMIN_PASSWORD);

  protected int status(String method, String path) {
    return api.send(method, "/api/v1/" + path, "").status();
  }

  /** Single quotes stand for double ones. */
  protected Rest.Reply post(String path, String json) {
    return api.send("POST", "/api/v1/" + path, json.replace('\'', '"'));
  }

  protected Rest.Reply put(String path, String json) {
    return api.send("PUT", "/api/v1/" + path, json.replace('\'', '"'));
  }

  protected JsonNode get(String path) {
    Rest.Reply reply = api.get("/api/v1/" + path);
    assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    return reply.json();
  }
}
