package org.tenfour.admin;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.security.Principal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.FilterChain;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.http.HttpFilter;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import javax.websocket.DeploymentException;
import javax.websocket.server.ServerContainer;
import javax.websocket.server.ServerEndpointConfig;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.container.spi.Started;
import org.tenfour.radio.websocket.GatewayEndpoint;
import org.tenfour.radio.websocket.WebSocketLinks;
import org.tenfour.time.Scheduler;

/** Serves /radio/NAME, and checks a gateway's bearer token (RFC 6750) before the upgrade. */
@Singleton
public final class GatewayLogin extends HttpFilter {
  private static final String PATH = "/radio/";
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

  private final WebSocketLinks links;
  private final LoginThrottle throttle;

  @Inject
  GatewayLogin(WebSocketLinks links, Scheduler scheduler) {
    this.links = links;
    throttle = new LoginThrottle(scheduler);
  }

  void onStarted(@Observes Started started, ServletContext web) throws DeploymentException {
    web.addFilter(getClass().getName(), this).addMappingForUrlPatterns(null, false, PATH + "*");
    ((ServerContainer) web.getAttribute(ServerContainer.class.getName()))
        .addEndpoint(
            ServerEndpointConfig.Builder.create(GatewayEndpoint.class, PATH + "{name}").build());
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Principal pass;
    try {
      pass = admit(request);
    } catch (Problem problem) {
      problem.send(response);
      return;
    }
    chain.doFilter(
        new HttpServletRequestWrapper(request) {
          @Override
          public Principal getUserPrincipal() {
            return pass;
          }
        },
        response);
  }

  private Principal admit(HttpServletRequest request) {
    Matcher bearer = BEARER.matcher(Objects.toString(request.getHeader("Authorization"), ""));
    if (!bearer.matches()) {
      throw challenge("send the link's token as Authorization: Bearer");
    }
    String address = request.getRemoteAddr();
    throttle.await(address);
    Principal pass =
        links
            .admit(request.getServletPath().replaceFirst(PATH, ""), bearer.group(1))
            .orElseThrow(() -> challenge("wrong link or token"));
    throttle.succeeded(address);
    if (!"websocket".equalsIgnoreCase(request.getHeader("Upgrade"))) {
      throw new Problem(Kind.BAD_REQUEST, "this resource is a WebSocket");
    }
    return pass;
  }

  private static Problem challenge(String detail) {
    return new Problem(Kind.UNAUTHORIZED, detail)
        .withHeader("WWW-Authenticate", "Bearer realm=\"Tenfour\"");
  }
}
