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
 * registered on its flow, and P-Asserted-Identity is never believed.
 */
@Singleton
public final class Senders {
  private static final Pattern IDENTITY = Pattern.compile("(?i)(?:sips?|tel):[^\\s<>,]+");

  private final Directory directory;
  private final Registrar registrar;
  private final Authenticator authenticator;
  private final ServiceIdentities identities;
  private final Flows flows;
  private final SipFactory factory;

  @Inject
  public Senders(
      Directory directory,
      Registrar registrar,
      Authenticator authenticator,
      ServiceIdentities identities,
      Flows flows,
      SipFactory factory) {
    this.directory = directory;
    this.registrar = registrar;
    this.authenticator = authenticator;
    this.identities = identities;
    this.flows = flows;
    this.factory = factory;
  }

  /** Throws what {@link Responses#guard} turns into a challenge or a refusal. */
  public Sender of(SipServletRequest request) {
    return of(
        request, preferred(request).or(() -> userAt(request.getFrom().getURI())).orElse(null));
  }

  /** As {@link #of(SipServletRequest)}, where only this user will do. */
  public Sender of(SipServletRequest request, @Nullable User claimed) {
    Flow flow = flows.of(request);
    Optional<Binding> binding =
        claimed == null ? onlyUserOn(flow) : registrar.binding(claimed.id(), flow);
    Optional<User> bound = binding.flatMap(one -> directory.view().user(one.user()));
    if (bound.isPresent()) {
      return new Sender(bound.get(), flow, binding.orElseThrow());
    }
    User user = prove(request, claimed);
    if (registrar.bindings(user.id()).isEmpty()) {
      throw Warning.USER_UNKNOWN.refusal().exception();
    }
    return new Sender(user, flow, registrar.binding(user.id(), flow).orElse(null));
  }

  /** Demands credentials whatever the flow. */
  public User prove(SipServletRequest request, @Nullable User claimed) {
    Authentication outcome =
        authenticator.authenticate(
            request.getMethod(),
            request.getRequestURI().toString(),
            claimed,
            flows.of(request),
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
