package org.tenfour.sip.support;

import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.User;
import org.tenfour.registration.Binding;
import org.tenfour.wire.sip.Flow;

/** A client, which is followed to each flow on which it proves itself. */
final class ClientEnd implements FarEnd {
  private final Dialogs shared;
  private final User user;
  private Flow flow;
  private @Nullable Binding binding;

  ClientEnd(Dialogs shared, Sender client) {
    this.shared = shared;
    user = client.user();
    flow = client.flow();
    binding = client.binding();
  }

  @Override
  public Flow flow() {
    return flow;
  }

  /** A client that has lost its flow and registered again is reached on the new one. */
  @Override
  public void follow() {
    Binding earlier = binding;
    if (earlier == null
        || (shared.flows.isOpen(flow) && shared.registrar.binding(user.id(), flow).isPresent())) {
      return;
    }
    for (Binding later : shared.registrar.bindings(user.id())) {
      if (later.succeeds(earlier)) {
        binding = later;
        flow = later.flow();
      }
    }
  }

  @Override
  public void authenticate(SipServletRequest request) {
    if (!shared.flows.of(request).equals(flow)) {
      Sender proven = shared.senders.of(request, user);
      flow = proven.flow();
      binding = proven.binding();
    }
  }

  @Override
  public String addressee(String requestUri) {
    return user.publicId().uri();
  }
}
