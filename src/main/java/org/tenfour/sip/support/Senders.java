package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.servlet.sip.ServletParseException;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.tenfour.container.spi.Flows;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.User;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Authentication;
import org.tenfour.registration.Authenticator;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.sip.Flow;

/**
 * Finds out who sent a request. From and P-Preferred-Identity only choose among the users who have
 * registered on its flow, and P-Asserted-Identity is believed from a trusted core alone.
 */
@Singleton
public final class Senders {
  private static final Pattern IDENTITY = Pattern.compile("(?i)(?:sips?|tel):[^\\s<>,]+");

  private final Directory directory;
  private final Registrar registrar;
  private final Authenticator authenticator;
  private final ServiceIdentities identities;
  private final Flows flows;
  private final Assertions assertions;
  private final Cores cores;
  private final SipFactory factory;

  @Inject
  public Senders(
      Directory directory,
      Registrar registrar,
      Authenticator authenticator,
      ServiceIdentities identities,
      Flows flows,
      Assertions assertions,
      Cores cores,
      SipFactory factory) {
    this.directory = directory;
    this.registrar = registrar;
    this.authenticator = authenticator;
    this.identities = identities;
    this.flows = flows;
    this.assertions = assertions;
    this.cores = cores;
    this.factory = factory;
  }

  /** Throws what {@link Responses#guard} turns into a challenge or a refusal. */
  public Sender of(SipServletRequest request) {
    Optional<User> asserted = assertions.userOf(request);
    if (asserted.isPresent()) {
      requireRegistered(asserted.get());
      return behindProxy(request, asserted.get(), Sender.Access.CORE);
    }
    return of(
        request, preferred(request).or(() -> userAt(request.getFrom().getURI())).orElse(null));
  }

  /** As {@link #of(SipServletRequest)}, where only this user will do and no core asserts one. */
  public Sender of(SipServletRequest request, @Nullable User claimed) {
    Flow flow = flows.of(request);
    Optional<Binding> binding =
        (claimed == null ? onlyUserOn(flow) : registrar.binding(claimed.id(), flow))
            .filter(one -> one.relay() == null);
    Optional<User> bound = binding.flatMap(one -> directory.view().user(one.user()));
    if (bound.isPresent()) {
      return Sender.at(bound.get(), binding.orElseThrow());
    }
    User user = prove(request, claimed);
    requireRegistered(user);
    Binding own = registrar.binding(user.id(), flow).orElse(null);
    return Hops.isRelayed(request) || (own != null && own.relay() != null)
        ? behindProxy(request, user, Sender.Access.EDGE)
        : new Sender(user, flow, own, Sender.Access.DIRECT);
  }

  private void requireRegistered(User user) {
    if (registrar.bindings(user.id()).isEmpty()) {
      throw Warning.USER_UNKNOWN.refusal().exception();
    }
  }

  /** The flow does not tell the user's clients apart, so their contacts must. */
  private Sender behindProxy(SipServletRequest request, User user, Sender.Access access) {
    Flow flow =
        assertions.isFromCore(request)
            ? cores.wayBack(request, Hops.first(request, "Record-Route"))
            : flows.of(request);
    List<Binding> relayed =
        registrar.bindings(user.id()).stream().filter(one -> one.relay() != null).toList();
    Optional<String> stated =
        Headers.first(request, "Contact").map(Headers::uriIn).map(Senders::place);
    List<Binding> meant =
        relayed.size() == 1
            ? relayed
            : relayed.stream()
                .filter(one -> stated.equals(Optional.of(place(one.contact().uri()))))
                .toList();
    return new Sender(user, flow, meant.size() == 1 ? meant.get(0) : null, access);
  }

  /** Proxies add parameters to a contact. */
  private static String place(String uri) {
    return uri.split(";", 2)[0];
  }

  /** Demands credentials whatever the flow. */
  public User prove(SipServletRequest request, @Nullable User claimed) {
    Authentication outcome =
        authenticator.authenticate(
            request.getMethod(),
            request.getRequestURI().toString(),
            claimed,
            flows.of(request),
            Hops.origin(request),
            Headers.all(request, "Authorization", "Proxy-Authorization"));
    if (outcome instanceof Authentication.Proven proven) {
      return proven.user();
    }
    throw new ChallengeException(((Authentication.Challenged) outcome).challenges());
  }

  /** By public identity, by MCPTT ID, or by name at an address of the server. */
  public Optional<User> userAt(URI uri) {
    DirectoryView view = directory.view();
    try {
      String text = uri.toString();
      return view.user(new PublicId(text))
          .or(() -> view.user(new McpttId(text)))
          .or(
              () ->
                  uri instanceof SipURI sip && identities.isHome(sip) && sip.getUser() != null
                      ? view.userNamed(sip.getUser())
                      : Optional.empty());
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  /** The header may hold a SIP and a tel URI (RFC 3325 9.2). */
  private Optional<User> preferred(SipServletRequest request) {
    return IDENTITY
        .matcher(String.join(",", Headers.all(request, "P-Preferred-Identity")))
        .results()
        .flatMap(found -> userAt(uri(found.group())).stream())
        .findFirst();
  }

  private URI uri(String text) {
    try {
      return factory.createURI(text);
    } catch (ServletParseException e) {
      throw new MalformedException("malformed P-Preferred-Identity header", e);
    }
  }

  private Optional<Binding> onlyUserOn(Flow flow) {
    List<Binding> all = registrar.bindings(flow);
    return all.stream()
        .findFirst()
        .filter(first -> all.stream().allMatch(one -> one.user().equals(first.user())));
  }
}
