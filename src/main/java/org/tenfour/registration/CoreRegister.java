package org.tenfour.registration;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.sip.Flow;

/**
 * A third-party REGISTER (TS 24.229 5.4.1.7). The core has granted the expiry already and will not
 * refresh any sooner, so the server's own limits do not apply.
 *
 * @param flow the way back to the core
 * @param callId with the CSeq, that of the client's own REGISTER when the core passed it on
 * @param grants null when the request is about all of the user's clients
 */
public record CoreRegister(
    User user,
    Flow flow,
    List<String> route,
    @Nullable ClientId client,
    String callId,
    long cseq,
    long seconds,
    @Nullable List<Grant> grants) {

  /** A contact of the client's, and how long the core keeps it. */
  public record Grant(Contact contact, long seconds) {}

  /** The user's bindings after this request. */
  List<Binding> applyTo(List<Binding> held, Instant now) {
    List<Binding> next = new ArrayList<>(held);
    if (grants == null) {
      applyToAll(next, now);
      return next;
    }
    for (Grant grant : grants) {
      List<Binding> replaced = next.stream().filter(old -> isReplacedBy(old, grant)).toList();
      replaced.forEach(this::checkOrder);
      next.removeAll(replaced);
      if (grant.seconds() > 0) {
        ClientId known =
            replaced.stream()
                .map(Binding::client)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        next.add(bind(grant, client == null ? known : client, Relay.Kind.CORE, now));
      }
    }
    return next;
  }

  private void applyToAll(List<Binding> bindings, Instant now) {
    List<Binding> here = bindings.stream().filter(this::isAtThisCore).toList();
    here.forEach(this::checkOrder);
    bindings.removeAll(here);
    if (seconds == 0) {
      return;
    }
    if (here.stream().allMatch(Binding::standsForAll)) {
      Grant all = new Grant(new Contact(user.publicId().uri(), Map.of()), seconds);
      bindings.add(bind(all, null, Relay.Kind.CORE_FOR_ALL, now));
    } else {
      here.forEach(known -> bindings.add(known.until(now.plusSeconds(seconds))));
    }
  }

  private boolean isReplacedBy(Binding old, Grant grant) {
    boolean stays = grant.seconds() > 0;
    if (stays && old.hasClient(client)) {
      return true;
    }
    // A registration may move to another core, whose predecessor then ends only its own.
    if (!old.isAtCore() || !(stays || isAtThisCore(old))) {
      return false;
    }
    Contact contact = grant.contact();
    boolean bothHaveInstances =
        old.contact().instance().isPresent() && contact.instance().isPresent();
    return old.standsForAll()
        || (bothHaveInstances
            ? old.contact().instance().equals(contact.instance())
            : old.contact().uri().equalsIgnoreCase(contact.uri()));
  }

  private boolean isAtThisCore(Binding binding) {
    return binding.isAtCore()
        && binding.flow().remote().getAddress().equals(flow.remote().getAddress());
  }

  /** A core may pass one REGISTER on twice, so an equal CSeq is in order. */
  private void checkOrder(Binding binding) {
    if (binding.callId().equals(callId) && cseq < binding.cseq()) {
      throw new Refusal(500, "CSeq is below that of the last REGISTER").exception();
    }
  }

  private Binding bind(Grant grant, @Nullable ClientId id, Relay.Kind kind, Instant now) {
    return new Binding(
        user.id(),
        grant.contact().without("expires"),
        flow,
        false,
        id,
        callId,
        cseq,
        now.plusSeconds(grant.seconds()),
        new Relay(kind, route));
  }
}
