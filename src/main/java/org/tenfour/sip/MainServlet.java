package org.tenfour.sip;

import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.call.ParticipatingServlet;
import org.tenfour.sip.event.EventServlet;
import org.tenfour.sip.message.MessageServlet;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Responses;

/** Receives every initial request, and hands it to the servlet of its role. */
@javax.servlet.sip.annotation.SipServlet(name = "main", loadOnStartup = 1)
public final class MainServlet extends SipServlet {
  private static final Map<String, String> SERVLETS =
      Map.of(
          "REGISTER",
          RegistrarServlet.NAME,
          "PUBLISH",
          EventServlet.NAME,
          "SUBSCRIBE",
          EventServlet.NAME,
          "MESSAGE",
          MessageServlet.NAME,
          "INVITE",
          ParticipatingServlet.NAME);
  private static final Set<String> EXTENSIONS =
      Set.of("timer", "sec-agree", "100rel", "resource-priority", "tdialog", "norefersub");

  private final Responses responses;

  @Inject
  public MainServlet(Responses responses) {
    this.responses = responses;
  }

  @Override
  protected void doRequest(SipServletRequest request) throws ServletException, IOException {
    if (request.getMethod().equals("ACK") || request.getMethod().equals("CANCEL")) {
      return; // of a request that was refused here
    }
    String servlet = SERVLETS.get(request.getMethod());
    List<String> unsupported =
        Headers.tokens(request, "Require").stream()
            .filter(tag -> !EXTENSIONS.contains(tag))
            .toList();
    if (!unsupported.isEmpty()) {
      refuse(
          request,
          new Refusal(420, "a required extension is not supported")
              .with("Unsupported", String.join(",", unsupported)));
    } else if (servlet != null) {
      request.getSession().setHandler(servlet); // forwarding alone does not move later messages
      getServletContext().getNamedDispatcher(servlet).forward(request, null);
    } else if (request.getMethod().equals("OPTIONS")) {
      SipServletResponse ok = request.createResponse(200);
      ok.setHeader("Allow", Headers.ALLOW);
      responses.finish(ok);
    } else {
      refuse(request, new Refusal(405, "the method is not supported").with("Allow", Headers.ALLOW));
    }
  }

  private void refuse(SipServletRequest request, Refusal refusal) {
    responses.fail(request, refusal.exception());
  }
}
