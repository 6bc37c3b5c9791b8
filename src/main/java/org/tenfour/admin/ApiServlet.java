package org.tenfour.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.Calls;
import org.tenfour.directory.AliasJson;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Group;
import org.tenfour.directory.GroupJson;
import org.tenfour.directory.IdentityTakenException;
import org.tenfour.directory.InvalidEntryException;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.directory.StoredDirectory.Saved;
import org.tenfour.directory.User;
import org.tenfour.directory.UserJson;

/** The REST API. */
@WebServlet("/api/*")
public final class ApiServlet extends HttpServlet {
  private static final Logger LOG = LoggerFactory.getLogger(ApiServlet.class);
  private static final String JSON = "application/json";

  /** A successful outcome, yet to be written. */
  private interface Answer {
    void send(HttpServletResponse response) throws IOException;
  }

  private final Login login;
  private final StoredDirectory directory;
  private final Affiliations affiliations;
  private final Provider<Calls> calls;
  private final MeterRegistry meters;

  @Inject
  public ApiServlet(
      Login login,
      StoredDirectory directory,
      Affiliations affiliations,
      Provider<Calls> calls,
      MeterRegistry meters) {
    this.login = login;
    this.directory = directory;
    this.affiliations = affiliations;
    this.calls = calls;
    this.meters = meters;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    try {
      String path =
          request.getServletPath() + Objects.requireNonNullElse(request.getPathInfo(), "");
      if (!Route.DESCRIBE.covers(path)) {
        login.require(request.getHeader("Authorization"), request.getRemoteAddr());
      }
      Route route = Route.of(request.getMethod(), path);
      perform(route, route.nameIn(path), request).send(response);
    } catch (RuntimeException failure) {
      Problem problem = problem(failure);
      meters
          .counter("tenfour.admin.refused", "status", Integer.toString(problem.status()))
          .increment();
      problem.send(response);
    }
  }

  private Answer perform(Route route, String name, HttpServletRequest request) {
    return switch (route) {
      case DESCRIBE -> ApiServlet::describe;
      case LIST_USERS -> list(directory.view().users(), UserJson::write);
      case GET_USER -> ok(UserJson.write(user(name)));
      case PUT_USER -> saved(directory.putUser(name, body(request)), UserJson::write);
      case DELETE_USER -> deleted(directory.deleteUser(name), "user", name);
      case LIST_GROUPS -> list(directory.view().groups(), GroupJson::write);
      case GET_GROUP -> ok(GroupJson.write(group(name)));
      case PUT_GROUP -> saved(directory.putGroup(name, body(request)), GroupJson::write);
      case DELETE_GROUP -> deleted(directory.deleteGroup(name), "group", name);
      case LIST_AFFILIATIONS ->
          ok(LiveJson.affiliations(affiliations.affiliatedTo(group(name).id())));
      case LIST_ALIASES -> list(directory.view().aliases(), AliasJson::write);
      case GET_ALIAS -> ok(AliasJson.write(alias(name)));
      case PUT_ALIAS -> saved(directory.putAlias(name, body(request)), AliasJson::write);
      case DELETE_ALIAS -> deleted(directory.deleteAlias(name), "functional alias", name);
      case LIST_CALLS -> ok(LiveJson.calls(calls.get().inProgress()));
    };
  }

  private User user(String name) {
    return directory.view().userNamed(name).orElseThrow(() -> absent("user", name));
  }

  private Group group(String name) {
    return directory.view().groupNamed(name).orElseThrow(() -> absent("group", name));
  }

  private FunctionalAlias alias(String name) {
    return directory.view().aliasNamed(name).orElseThrow(() -> absent("functional alias", name));
  }

  private static JsonNode body(HttpServletRequest request) {
    try {
      return JsonBodies.read(request.getInputStream(), request.getContentLengthLong());
    } catch (IOException e) {
      throw new Problem(Kind.BAD_REQUEST, "the body did not arrive whole");
    }
  }

  private static void describe(HttpServletResponse response) throws IOException {
    response.setContentType(JSON);
    try (InputStream description = ApiServlet.class.getResourceAsStream("openapi.json")) {
      description.transferTo(response.getOutputStream());
    }
  }

  private static Answer ok(JsonNode json) {
    return response -> JsonBodies.send(response, HttpServletResponse.SC_OK, JSON, json);
  }

  private static <T> Answer list(List<T> entries, Function<T, JsonNode> writer) {
    return ok(JsonNodeFactory.instance.arrayNode().addAll(entries.stream().map(writer).toList()));
  }

  private static <T> Answer saved(Saved<T> saved, Function<T, JsonNode> writer) {
    int status = saved.created() ? HttpServletResponse.SC_CREATED : HttpServletResponse.SC_OK;
    return response -> JsonBodies.send(response, status, JSON, writer.apply(saved.entry()));
  }

  private static Answer deleted(boolean existed, String kind, String name) {
    if (!existed) {
      throw absent(kind, name);
    }
    return response -> response.setStatus(HttpServletResponse.SC_NO_CONTENT);
  }

  private static Problem absent(String kind, String name) {
    return new Problem(Kind.NOT_FOUND, "there is no " + kind + " named " + name);
  }

  private static Problem problem(RuntimeException failure) {
    String detail = String.valueOf(failure.getMessage());
    if (failure instanceof Problem problem) {
      return problem;
    }
    if (failure instanceof InvalidEntryException invalid) {
      return new Problem(Kind.BAD_REQUEST, detail).at(invalid.path());
    }
    if (failure instanceof IdentityTakenException) {
      return new Problem(Kind.CONFLICT, detail);
    }
    if (failure instanceof CompletionException) {
      // The first line only: a failed statement goes on to quote its row, keys and all.
      LOG.error(
          "The database refused a change: {}", detail.replaceFirst("(?s)(\\R|Batch entry).*", ""));
      return new Problem(Kind.UNAVAILABLE, "the database could not store the change; see the log");
    }
    LOG.error("A request to the REST API failed", failure);
    return new Problem(Kind.INTERNAL_ERROR, "the request failed; see the log");
  }
}
