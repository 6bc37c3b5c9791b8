package org.tenfour.remote;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tenfour.call.Caller;
import org.tenfour.call.Commencement;
import org.tenfour.call.Delivery;
import org.tenfour.call.Enclosures;
import org.tenfour.call.Invitation;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.PrivateService;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.ForwardingList;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * The calls that our users make because of a transfer or a forwarding. The request is remembered
 * (step 5 of TS 24.379 11.1.8.3.2 and 11.1.9.3.2), and allows one such call. How often a call has
 * been forwarded is counted here, whatever the caller's client says.
 */
@Singleton
final class OnwardCalls implements PrivateService {
  static final String REPLACES = "Replaces";

  private static final Duration LIFETIME = Duration.ofMinutes(1);
  private static final int MAX_PER_USER = 32;
  private static final List<McpttParam<?>> MARKS =
      List.of(
          McpttParam.CALL_TRANSFER_IND,
          McpttParam.CALL_FORWARDING_IND,
          McpttParam.FORWARDING_SEQUENCE,
          McpttParam.IMMEDIATE_FORWARDINGS,
          McpttParam.OTHER_FORWARDINGS);

  /**
   * @param marks what the call's INVITE is to say
   */
  private record Mandate(
      McpttId target, McpttInfo marks, Optional<String> replaces, Instant expires) {}

  private final OwnCalls calls;
  private final ForwardingLimits limits;
  private final Scheduler clock;
  private final Map<McpttId, List<Mandate>> mandates = new HashMap<>();

  @Inject
  OnwardCalls(OwnCalls calls, ForwardingLimits limits, Scheduler clock) {
    this.calls = calls;
    this.limits = limits;
    this.clock = clock;
  }

  /** Gives the client that is to be transferred. */
  ClientId transfer(McpttId user, McpttId by, McpttInfo request) {
    ClientId client =
        calls
            .talking(user, by)
            .orElseThrow(Refusal.notAllowed("no private call to transfer")::exception);
    remember(
        user,
        ServiceContent.requireCalled(request, McpttParam.CALLED_PARTY_ID),
        McpttInfo.EMPTY.with(McpttParam.CALL_TRANSFER_IND, true),
        request.get(McpttParam.REPLACES));
    return client;
  }

  /** Gives the client that is to call again. */
  ClientId forward(McpttId user, McpttId by, McpttInfo request) {
    Refusal none = Refusal.notAllowed("no private call to forward");
    OwnCalls.Attempt attempt = calls.attempt(user, by).orElseThrow(none::exception);
    McpttId target = ServiceContent.requireCalled(request, McpttParam.FORWARDING_TARGET);
    McpttInfo history = attempt.request.particulars();
    limits.check(history, request.get(McpttParam.FORWARDING_REASON).orElse(""));
    if (!calls.take(attempt)) {
      throw none.exception();
    }
    remember(user, target, ForwardingList.after(history, user, request), Optional.empty());
    return attempt.party().client();
  }

  @Override
  public List<McpttParam<?>> elements() {
    List<McpttParam<?>> all = new ArrayList<>(MARKS);
    all.add(McpttParam.TRANSFER_ANNOUNCED_IND);
    return all;
  }

  @Override
  public List<String> headers() {
    return List.of(REPLACES);
  }

  @Override
  public PrivateRequest originate(User caller, PrivateRequest request) {
    McpttInfo plain = request.particulars();
    for (McpttParam<?> mark : MARKS) {
      plain = plain.without(mark);
    }
    Enclosures enclosures = request.enclosures().without(REPLACES);
    if (!isOnward(request)) {
      return request.with(plain).with(enclosures);
    }
    Mandate mandate =
        mandateFor(caller.id(), request)
            .orElseThrow(
                (request.particulars().is(McpttParam.CALL_TRANSFER_IND)
                            ? Warning.TRANSFER_NOT_AUTHORISED
                            : Warning.FORWARDING_NOT_AUTHORISED)
                        .refusal()
                    ::exception);
    // Clients repeat the first call's answer mode in Priv-Answer-Mode, even when it was not forced.
    boolean overreaches =
        request.commencement() == Commencement.FORCED_AUTOMATIC
            && !caller.permissions().allows(Permission.FORCE_AUTO_ANSWER);
    return request
        .with(plain.and(mandate.marks()))
        .with(mandate.replaces().map(value -> enclosures.with(REPLACES, value)).orElse(enclosures))
        .with(overreaches ? Commencement.UNSTATED : request.commencement());
  }

  @Override
  public boolean vouchesFor(User caller, PrivateRequest request) {
    return isOnward(request);
  }

  @Override
  public Caller attend(PrivateRequest request, Caller caller) {
    if (request.type() == SessionType.AMBIENT_LISTENING) {
      return caller;
    }
    McpttId user = caller.party().user();
    Optional<Mandate> used = isOnward(request) ? mandateFor(user, request) : Optional.empty();
    return calls.made(request, caller, () -> used.ifPresent(mandate -> forget(user, mandate)));
  }

  @Override
  public boolean diverts(
      User called, Invitation invitation, Delivery.Moment moment, Delivery delivery) {
    if (moment == Delivery.Moment.ARRIVAL && invitation.type() != SessionType.AMBIENT_LISTENING) {
      calls.received(called.id(), invitation.caller(), delivery);
    }
    return false;
  }

  private static boolean isOnward(PrivateRequest request) {
    return request.particulars().is(McpttParam.CALL_TRANSFER_IND)
        || request.particulars().is(McpttParam.CALL_FORWARDING_IND);
  }

  private synchronized Optional<Mandate> mandateFor(McpttId user, PrivateRequest request) {
    boolean transfer = request.particulars().is(McpttParam.CALL_TRANSFER_IND);
    return mandates.getOrDefault(user, List.of()).stream()
        .filter(
            one ->
                request.type() == SessionType.PRIVATE
                    && !request.isToAlias()
                    && request.targets().equals(List.of(one.target()))
                    && one.marks().is(McpttParam.CALL_TRANSFER_IND) == transfer
                    && one.expires().isAfter(clock.now()))
        .reduce((older, newer) -> newer);
  }

  private synchronized void remember(
      McpttId user, McpttId target, McpttInfo marks, Optional<String> replaces) {
    List<Mandate> own = mandates.computeIfAbsent(user, id -> new ArrayList<>());
    own.removeIf(one -> !one.expires().isAfter(clock.now()));
    if (own.size() == MAX_PER_USER) {
      own.remove(0);
    }
    own.add(new Mandate(target, marks, replaces, clock.now().plus(LIFETIME)));
  }

  private synchronized void forget(McpttId user, Mandate used) {
    mandates.computeIfPresent(user, (id, own) -> own.remove(used) && own.isEmpty() ? null : own);
  }
}
