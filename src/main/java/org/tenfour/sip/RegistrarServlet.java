package org.tenfour.sip;

import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.util.List;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.container.spi.Flows;
import org.tenfour.directory.User;
import org.tenfour.participating.Parties;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.registration.CoreRegister;
import org.tenfour.registration.Register;
import org.tenfour.registration.Registered;
import org.tenfour.registration.Registrar;
import org.tenfour.registration.Relay;
import org.tenfour.registration.Restarted;
import org.tenfour.registration.SecurityAgreement;
import org.tenfour.sip.support.Assertions;
import org.tenfour.sip.support.Cores;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Hops;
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

  private static final int MAX_PATH_LENGTH = 4096;

  private final Registrar registrar;
  private final ThirdPartyRegisters thirdParty;
  private final Assertions assertions;
  private final Cores cores;
  private final Affiliations affiliations;
  private final SecurityAgreement security;
  private final Senders senders;
  private final ServiceIdentities identities;
  private final Responses responses;
  private final Flows flows;
  private final Scheduler clock;
  private final Event<Registered> arrivals;
  private final Event<Restarted> restarts;

  @Inject
  RegistrarServlet(
      Registrar registrar,
      ThirdPartyRegisters thirdParty,
      Assertions assertions,
      Cores cores,
      Affiliations affiliations,
      SecurityAgreement security,
      Senders senders,
      ServiceIdentities identities,
      Responses responses,
      Flows flows,
      Scheduler clock,
      Event<Registered> arrivals,
      Event<Restarted> restarts) {
    this.registrar = registrar;
    this.thirdParty = thirdParty;
    this.assertions = assertions;
    this.cores = cores;
    this.affiliations = affiliations;
    this.security = security;
    this.senders = senders;
    this.identities = identities;
    this.responses = responses;
    this.flows = flows;
    this.clock = clock;
    this.arrivals = arrivals;
    this.restarts = restarts;
  }

  @Override
  protected void doRegister(SipServletRequest request) {
    responses.guard(
        request,
        () -> {
          if (thirdParty.isOne(request)) {
            follow(request);
          } else {
            register(request);
          }
        });
  }

  private void follow(SipServletRequest request) {
    CoreRegister report = thirdParty.read(request);
    List<Binding> before = registrar.bindings(report.user().id());
    List<Binding> after = registrar.register(report);
    SipServletResponse ok = request.createResponse(200);
    ok.setHeader("Expires", Long.toString(report.seconds()));
    if (report.seconds() > 0) {
      Contacts.read(Headers.all(request, "Contact"))
          .forEach(core -> ok.addHeader("Contact", Contacts.write(core, report.seconds())));
    }
    conclude(ok, report.user(), report.client(), before, after);
  }

  private void register(SipServletRequest request) {
    User user = authenticate(request);
    Relay relay = relayOf(request);
    Flow flow =
        relay != null && assertions.isFromCore(request)
            ? cores.wayBack(request, Hops.first(request, "Path"))
            : flows.of(request);
    ClientId client = Headers.info(Headers.body(request)).get(McpttParam.CLIENT_ID).orElse(null);
    List<Binding> before = registrar.bindings(user.id());
    List<Binding> after =
        registrar.register(
            new Register(
                user,
                flow,
                relay == null && Headers.showsNat(request, flow),
                client,
                request.getCallId(),
                Headers.sequence(request),
                Contacts.read(Headers.all(request, "Contact")),
                Headers.expires(request),
                relay));
    SipServletResponse ok = request.createResponse(200);
    after.stream()
        .filter(binding -> !binding.isAtCore())
        .forEach(
            binding ->
                ok.addHeader(
                    "Contact",
                    Contacts.write(binding.contact(), binding.secondsLeft(clock.now()))));
    ok.setHeader("P-Associated-URI", "<" + user.publicId() + ">");
    flows.echoPath(request, ok);
    conclude(ok, user, client, before, after);
  }

  private void conclude(
      SipServletResponse ok,
      User user,
      @Nullable ClientId client,
      List<Binding> before,
      List<Binding> after) {
    Restarted.between(user.id(), before, after, binding -> Parties.of(binding).client())
        .ifPresent(restarts::fire);
    if (client != null
        && before.stream().noneMatch(binding -> client.equals(binding.client()))
        && registrar.hasIdentified(user.id(), client)) {
      // Begun before the 200, so that the client's own PUBLISH comes after it.
      affiliations.affiliateAutomatically(user, client);
    }
    responses.finish(ok);
    if (after.stream().anyMatch(binding -> before.stream().noneMatch(binding::refreshes))) {
      arrivals.fire(new Registered(user.id()));
    }
  }

  /** RFC 3327 5.3. */
  private @Nullable Relay relayOf(SipServletRequest request) {
    List<String> path = Headers.all(request, "Path");
    if (path.isEmpty()) {
      return Hops.isRelayed(request) && assertions.isFromCore(request)
          ? new Relay(Relay.Kind.EDGE, path)
          : null;
    }
    if (!Headers.tokens(request, "Supported", "Require").contains("path")) {
      throw new Refusal(420, "there is a Path, but the client does not support it")
          .with("Unsupported", "path")
          .exception();
    }
    if (String.join(",", path).length() > MAX_PATH_LENGTH) {
      throw new MalformedException("the Path is longer than " + MAX_PATH_LENGTH + " characters");
    }
    if (!path.stream().map(Headers::uriIn).allMatch(uri -> uri.matches("(?i)sips?:.+"))) {
      throw new MalformedException("a Path is not a SIP URI");
    }
    return new Relay(Relay.Kind.EDGE, path);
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
}
