package org.tenfour.sip;

import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.URI;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.container.spi.Flows;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Contact;
import org.tenfour.registration.Register;
import org.tenfour.registration.Registered;
import org.tenfour.registration.Registrar;
import org.tenfour.registration.SecurityAgreement;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.Senders;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.xml.McpttParam;

/** REGISTER (RFC 3261 10.3). Passing its challenge also authorises the user for the service. */
@javax.servlet.sip.annotation.SipServlet(name = RegistrarServlet.NAME)
public final class RegistrarServlet extends SipServlet {
  static final String NAME = "registrar";

  private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)(?:" + QUOTED + ")?[^<]*<(sips?:[^>]+)>(.*)");
  private static final Pattern PARAMETER = Pattern.compile(";([^;=]+)(?:=(" + QUOTED + "|[^;]*))?");

  private final Registrar registrar;
  private final Affiliations affiliations;
  private final SecurityAgreement security;
  private final Senders senders;
  private final ServiceIdentities identities;
  private final Responses responses;
  private final Flows flows;
  private final Scheduler clock;
  private final Event<Registered> arrivals;

  @Inject
  public RegistrarServlet(
      Registrar registrar,
      Affiliations affiliations,
      SecurityAgreement security,
      Senders senders,
      ServiceIdentities identities,
      Responses responses,
      Flows flows,
      Scheduler clock,
      Event<Registered> arrivals) {
    this.registrar = registrar;
    this.affiliations = affiliations;
    this.security = security;
    this.senders = senders;
    this.identities = identities;
    this.responses = responses;
    this.flows = flows;
    this.clock = clock;
    this.arrivals = arrivals;
  }

  @Override
  protected void doRegister(SipServletRequest request) {
    responses.guard(request, () -> register(request));
  }

  private void register(SipServletRequest request) {
    User user = authenticate(request);
    Flow flow = flows.of(request);
    ClientId client = Headers.info(Headers.body(request)).get(McpttParam.CLIENT_ID).orElse(null);
    boolean wasKnown = client != null && registrar.hasIdentified(user.id(), client);
    List<Binding> before = registrar.bindings(user.id());
    List<Binding> bindings =
        registrar.register(
            new Register(
                user,
                flow,
                Headers.showsNat(request, flow),
                client,
                request.getCallId(),
                Headers.sequence(request),
                Headers.all(request, "Contact").stream().map(RegistrarServlet::contact).toList(),
                Headers.expires(request)));
    if (client != null && !wasKnown && registrar.hasIdentified(user.id(), client)) {
      // Begun before the 200, so that the client's own PUBLISH comes after it.
      affiliations.affiliateAutomatically(user, client);
    }
    SipServletResponse ok = request.createResponse(200);
    bindings.forEach(binding -> ok.addHeader("Contact", contactOf(binding)));
    ok.setHeader("P-Associated-URI", "<" + user.publicId() + ">");
    responses.finish(ok);
    if (bindings.stream().anyMatch(binding -> before.stream().noneMatch(binding::refreshes))) {
      arrivals.fire(new Registered(user.id()));
    }
  }

  private User authenticate(SipServletRequest request) {
    List<String> verify = Headers.all(request, "Security-Verify");
    security.check(verify);
    // Some clients put the server in To, and themselves only in From.
    URI to = request.getTo().getURI();
    User claimed =
        senders
            .userAt(identities.isParticipating(to) ? request.getFrom().getURI() : to)
            .orElse(null);
    User user = senders.prove(request, claimed);
    if (claimed == null) {
      throw new Refusal(403, "the address of record is not this user's").exception();
    }
    security.checkAuthenticated(
        Headers.tokens(request, "Require", "Proxy-Require").contains("sec-agree"), verify);
    return user;
  }

  /** Read as text, because the container's Address alters the values of feature tags. */
  private static Contact contact(String header) {
    if (header.strip().equals("*")) {
      return Contact.ALL;
    }
    Matcher address = ADDRESS.matcher(header);
    if (!address.matches()) {
      throw new MalformedException("a Contact is not a SIP URI");
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    PARAMETER
        .matcher(address.group(2))
        .results()
        .forEach(
            found ->
                parameters.put(found.group(1), Objects.requireNonNullElse(found.group(2), "")));
    return new Contact(address.group(1), parameters);
  }

  private String contactOf(Binding binding) {
    StringBuilder header = new StringBuilder("<" + binding.contact().uri() + ">");
    binding
        .contact()
        .parameters()
        .forEach(
            (name, value) ->
                header.append(';').append(name).append(value.isEmpty() ? "" : "=" + value));
    return header + ";expires=" + binding.secondsLeft(clock.now());
  }
}
