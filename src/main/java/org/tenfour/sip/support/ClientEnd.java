package org.tenfour.sip.support;

import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Relay;
import org.tenfour.sip.support.Sender.Access;
import org.tenfour.wire.sip.Flow;

/** A client, which is followed to each flow on which it proves itself. */
final class ClientEnd implements FarEnd {
  private final Dialogs shared;
  private final User user;
  private Flow flow;
  private @Nullable Binding binding;
  private Access access;

  ClientEnd(Dialogs shared, Sender client) {
    this.shared = shared;
    user = client.user();
    flow = client.flow();
    binding = client.binding();
    access = client.access();
  }

  @Override
  public Flow flow() {
    return shared.cores.current(flow);
  }

  @Override
  public boolean isRelayed() {
    return access != Access.DIRECT;
  }

  /** A client that has lost its flow and registered again is reached on the new one. */
  @Override
  public void follow() {
    Binding earlier = binding;
    if (earlier == null
        || (shared.flows.isOpen(flow)
            && (access == Access.CORE || shared.registrar.binding(user.id(), flow).isPresent()))) {
      return;
    }
    for (Binding later : shared.registrar.bindings(user.id())) {
      if (later.succeeds(earlier)) {
        moveTo(Sender.at(user, later));
      }
    }
  }

  @Override
  public void authenticate(SipServletRequest request) {
    Flow arrival = shared.flows.of(request);
    if (request.isInitial() || (access == Access.DIRECT && arrival.equals(flow))) {
      return;
    }
    Optional<User> asserted = shared.assertions.userOf(request);
    if (asserted.isPresent()) {
      if (!asserted.get().id().equals(user.id())) {
        throw new Refusal(403, "the dialog is another user's").exception();
      }
      return;
    }
    // An IMS core need assert nobody inside a dialog: its P-CSCF checks whose the dialog is.
    if (access != Access.CORE || !shared.assertions.isFromCore(request)) {
      moveTo(shared.senders.of(request, user));
    }
  }

  private void moveTo(Sender proven) {
    flow = proven.flow();
    binding = proven.binding();
    access = proven.access();
  }

  @Override
  public String addressee(String requestUri) {
    return user.publicId().uri();
  }

  /** A core finds the client by the public identity, and by its instance (RFC 3841). */
  @Override
  public void direct(SipServletRequest initial) {
    Binding target = binding;
    Relay relay = target == null ? null : target.relay();
    if (target == null || relay == null) {
      return;
    }
    shared.flows.preload(initial, relay.route());
    if (target.isAtCore()) {
      initial.setRequestURI(initial.getTo().getURI().clone());
      Optional.ofNullable(target.contact().parameters().get("+sip.instance"))
          .filter(instance -> instance.matches("\"<[\\w:.%+-]+>\""))
          .ifPresent(
              instance ->
                  initial.addHeader(
                      "Accept-Contact", "*;+sip.instance=" + instance + ";require;explicit"));
    }
  }
}
