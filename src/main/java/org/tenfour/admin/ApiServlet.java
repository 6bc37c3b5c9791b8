package org.tenfour.admin;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.directory.IdentityTakenException;
import org.tenfour.directory.InvalidEntryException;

/** The REST API. */
@WebServlet("/api/*")
public final class ApiServlet extends HttpServlet {
  private static final Logger LOG = LoggerFactory.getLogger(ApiServlet.class);

  private final Login login;
  private final Operations operations;
  private final MeterRegistry meters;

  @Inject
  public ApiServlet(Login login, Operations operations, MeterRegistry meters) {
    this.login = login;
    this.operations = operations;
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
      String query = Objects.requireNonNullElse(request.getQueryString(), "");
      operations.perform(route, path, query, () -> body(request)).send(response);
    } catch (RuntimeException failure) {
      Problem problem = problem(failure);
      meters
          .counter("tenfour.admin.refused", "status", Integer.toString(problem.status()))
          .increment();
      problem.send(response);
    }
  }

  private static JsonNode body(HttpServletRequest request) {
    try {
      return JsonBodies.read(request.getInputStream(), request.getContentLengthLong());
    } catch (IOException e) {
      throw new Problem(Kind.BAD_REQUEST, "the body did not arrive whole");
    }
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
