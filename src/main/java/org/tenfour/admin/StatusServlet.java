package org.tenfour.admin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Inject;
import java.io.IOException;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.tenfour.admin.Problem.Kind;

/** What monitoring reads, with no login. As the default servlet, it also answers unknown paths. */
@WebServlet({"/health", "/metrics", "/"})
public final class StatusServlet extends HttpServlet {
  /** The context attribute that the container sets to TRUE while it takes calls. */
  private static final String READY = "org.tenfour.ready";

  private final PrometheusMeterRegistry meters;

  @Inject
  public StatusServlet(PrometheusMeterRegistry meters) {
    this.meters = meters;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String path = request.getServletPath();
    if (!path.equals("/health") && !path.equals("/metrics")) {
      Route.unknown().send(response);
    } else if (!request.getMethod().equals("GET") && !request.getMethod().equals("HEAD")) {
      Problem.methodNotAllowed("GET").send(response);
    } else if (path.equals("/metrics")) {
      response.setContentType("text/plain; version=0.0.4; charset=utf-8");
      meters.scrape(response.getOutputStream());
    } else if (Boolean.TRUE.equals(request.getServletContext().getAttribute(READY))) {
      JsonBodies.send(
          response,
          HttpServletResponse.SC_OK,
          "application/json",
          JsonNodeFactory.instance.objectNode().put("status", "ready"));
    } else {
      new Problem(Kind.UNAVAILABLE, "the server is starting or stopping").send(response);
    }
  }
}
