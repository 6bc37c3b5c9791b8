package org.tenfour.remote;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.Notice;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Partner;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * The originating participating and the controlling function for call-back, remotely initiated
 * private calls, transfer and forwarding (TS 24.379 11.1.5 and 11.1.7 to 11.1.9). Each is a request
 * from one user to another and a response, and either user may be a partner's. A procedure refuses
 * by throwing or by failing its stage, which completes when the other client has taken the message.
 */
@Singleton
public final class CallServices {
  private final Directory directory;
  private final FunctionalAliases aliases;
  private final ServiceDelivery delivery;
  private final PartnerMessenger partners;
  private final OpenRequests<CallService> unanswered;

  /** Kept under our own user, since a partner may name any. */
  private final OpenRequests<CallService> askedByPartners;

  /** Made by the server, and kept under the user in whose name. */
  private final OpenRequests<CallService> own;

  @Inject
  CallServices(
      Directory directory,
      FunctionalAliases aliases,
      ServiceDelivery delivery,
      PartnerMessenger partners,
      Scheduler clock) {
    this.directory = directory;
    this.aliases = aliases;
    this.delivery = delivery;
    this.partners = partners;
    unanswered = new OpenRequests<>(clock);
    askedByPartners = new OpenRequests<>(clock);
    own = new OpenRequests<>(clock);
  }

  /** A request or response of one of our users. */
  public CompletionStage<Void> fromClient(User sender, McpttInfo info, List<McpttId> listed) {
    Optional<CallService> requested = CallService.requestedBy(info);
    if (requested.isEmpty()) {
      return respond(sender.id(), onlyOne(listed), info);
    }
    CallService service = requested.get();
    authorise(sender, service, info);
    McpttId user = onlyOne(listed);
    McpttInfo asked = resolved(service, info.with(McpttParam.FORWARDING_REASON, "manual-input"));
    return pass(service, sender.id(), user, asked, pending(sender.id(), user, service));
  }

  /** A remote call may open a microphone unnoticed, so a partner's word for it is not enough. */
  public static void requireAllowed(Partner partner, McpttInfo info) {
    require(
        partner.remoteInitiation()
            || !CallService.requestedBy(info).equals(Optional.of(CallService.REMOTE_CALL)),
        Warning.REMOTE_PRIVATE_CALL_NOT_AUTHORISED);
  }

  /** For our controlling function, from a partner that has authorised its user. */
  public CompletionStage<Void> fromPartner(McpttId sender, McpttInfo info, List<McpttId> listed) {
    return forUser(
        sender,
        onlyOne(listed),
        CallService.requestedBy(info).map(service -> resolved(service, info)).orElse(info));
  }

  /** For our terminating function, from a partner's controlling function. */
  public CompletionStage<Void> forUser(McpttId sender, McpttId user, McpttInfo info) {
    if (directory.view().homeOf(user).isPresent()) {
      throw new Refusal(404, "the user is not of this system").exception();
    }
    return CallService.requestedBy(info)
        .map(service -> pass(service, sender, user, info, pending(sender, user, service)))
        .orElseGet(() -> respond(sender, user, info));
  }

  /**
   * The server's own request. Its response ends here, since it would show the user who has called.
   */
  CompletionStage<Void> forward(McpttId by, McpttId caller, McpttInfo info) {
    CallService service = CallService.FORWARDING;
    return pass(
        service, by, caller, resolved(service, info), new Pending(own, by, caller, service));
  }

  private static void authorise(User sender, CallService service, McpttInfo info) {
    Permissions may = sender.permissions();
    switch (service) {
      case CALL_BACK ->
          require(
              may.allows(Permission.REQUEST_PRIVATE_CALL_CALL_BACK),
              Warning.CALL_BACK_NOT_AUTHORISED);
      case CALL_BACK_CANCEL ->
          require(
              may.allows(Permission.CANCEL_PRIVATE_CALL_CALL_BACK),
              Warning.CALL_BACK_CANCEL_NOT_AUTHORISED);
      case REMOTE_CALL ->
          require(
              may.allows(Permission.REQUEST_REMOTE_INIT_PRIVATE_CALL),
              Warning.REMOTE_PRIVATE_CALL_NOT_AUTHORISED);
      case FORWARDING ->
          require(
              may.allows(Permission.CALL_FORWARD_MANUAL_INPUT), Warning.FORWARDING_NOT_AUTHORISED);
      case TRANSFER ->
          require(
              may.allows(Permission.CALL_TRANSFER)
                  && (may.allows(Permission.CALL_TRANSFER_TO_ANY_USER)
                      || sender
                          .privateCalls()
                          .onward()
                          .transferTargets()
                          .contains(
                              ServiceContent.requireCalled(info, McpttParam.CALLED_PARTY_ID))),
              Warning.TRANSFER_NOT_AUTHORISED);
    }
  }

  private static void require(boolean allowed, Warning otherwise) {
    if (!allowed) {
      throw otherwise.refusal().exception();
    }
  }

  /** Puts a user in the place of a functional alias (step 8 of 11.1.8.4 and 11.1.9.4). */
  private McpttInfo resolved(CallService service, McpttInfo info) {
    boolean toAlias = info.is(McpttParam.CALL_TO_FUNCTIONAL_ALIAS);
    McpttInfo plain = info.with(McpttParam.CALL_TO_FUNCTIONAL_ALIAS, false);
    if (service == CallService.FORWARDING) {
      String target = ServiceContent.requireCalled(info, McpttParam.FORWARDING_TARGET_ORIG);
      return plain
          .with(
              McpttParam.FORWARDING_TARGET,
              toAlias ? holderOf(new AliasId(target)) : new McpttId(target))
          .with(McpttParam.FORWARDING_TARGET_IS_ALIAS, toAlias);
    }
    if (service == CallService.TRANSFER && toAlias) {
      AliasId alias =
          new AliasId(ServiceContent.requireCalled(info, McpttParam.CALLED_PARTY_ID).uri());
      return plain
          .with(McpttParam.CALLED_PARTY_ID, holderOf(alias))
          .with(McpttParam.CALLED_FUNCTIONAL_ALIAS, alias);
    }
    return plain;
  }

  /** Of several, the one who has held it longest among those who can be reached. */
  private McpttId holderOf(AliasId alias) {
    List<McpttId> holders = aliases.holders(alias);
    return holders.stream()
        .filter(delivery::isReachable)
        .findFirst()
        .or(() -> holders.stream().findFirst())
        .orElseThrow(Warning.NO_CALLED_PARTY.refusal()::exception);
  }

  private CompletionStage<Void> pass(
      CallService service, McpttId sender, McpttId user, McpttInfo info, Pending pending) {
    McpttInfo request =
        ServiceContent.request(service, sender, info).with(McpttParam.REQUEST_URI, user.uri());
    Supplier<CompletionStage<Void>> sending =
        directory
            .view()
            .homeOf(user)
            .map(home -> toPartner(home, request))
            .orElseGet(() -> delivery.request(service, sender, user, request));
    // The response may overtake the 200.

    pending.open();
    return sending
        .get()
        .whenComplete(
            (done, failure) -> {
              if (failure != null) {
                pending.close();
              }
            });
  }

  private CompletionStage<Void> respond(McpttId sender, McpttId requester, McpttInfo info) {
    CallService service = CallService.answeredBy(info).orElseThrow();
    McpttInfo response =
        ServiceContent.response(service, sender, info)
            .with(McpttParam.REQUEST_URI, requester.uri());
    if (own.close(requester, sender, service)) {
      return CompletableFuture.completedFuture(null);
    }
    // One who was not asked learns nothing of the requester.
    if (!pending(requester, sender, service).close()) {
      throw Refusal.notAllowed("no such request awaiting a response").exception();
    }
    return directory
        .view()
        .homeOf(requester)
        .map(home -> toPartner(home, response).get())
        .orElseGet(() -> delivery.response(requester, response));
  }

  private Supplier<CompletionStage<Void>> toPartner(Partner home, McpttInfo content) {
    return () -> partners.toUser(home, new Notice(content));
  }

  private Pending pending(McpttId requester, McpttId asked, CallService service) {
    return directory.view().homeOf(requester).isPresent()
        ? new Pending(askedByPartners, asked, requester, service)
        : new Pending(unanswered, requester, asked, service);
  }

  private record Pending(
      OpenRequests<CallService> table, McpttId ours, McpttId other, CallService service) {
    void open() {
      table.open(ours, other, service);
    }

    boolean close() {
      return table.close(ours, other, service);
    }
  }

  private static McpttId onlyOne(List<McpttId> listed) {
    if (listed.size() != 1) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    return listed.get(0);
  }
}
