package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.Caller;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.PrivateService;
import org.tenfour.call.PrivateServices;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/**
 * The originating participating function of private calls, for a user who has been authenticated.
 */
@Singleton
public final class PrivateOriginating {
  private final Directory directory;
  private final FunctionalAliases aliases;
  private final PrivateServices services;
  private final PrivateLoad load;
  private final PrivateHomes homes;

  @Inject
  PrivateOriginating(
      Directory directory,
      FunctionalAliases aliases,
      PrivateServices services,
      PrivateLoad load,
      PrivateHomes homes) {
    this.directory = directory;
    this.aliases = aliases;
    this.services = services;
    this.load = load;
    this.homes = homes;
  }

  /**
   * TS 24.379 11.1.1.3.1.1 and TS 29.379 11.1.2.1.1.
   *
   * @throws org.tenfour.refusal.RefusedException at the first check that fails
   */
  public Seat call(User user, PrivateRequest asked, Caller caller) {
    return services
        .before((request, party) -> proceed(user, request, party))
        .request(asked, caller);
  }

  private Seat proceed(User user, PrivateRequest asked, Caller caller) {
    services.requireProvided(asked.type());
    asked.checkTargets();
    PrivateRequest request = asked;
    for (PrivateService service : services.all()) {
      request = service.originate(user, request);
    }
    if (request.type() != SessionType.AMBIENT_LISTENING) {
      checkPermissions(user.permissions(), request);
      checkAliases(request);
      request = withinList(user, request);
    }
    request.checkedTerms();
    if (load.isFull(user, request.type(), request.indications().asked())) {
      throw Warning.MAX_PRIVATE_CALLS_REACHED.refusal().exception();
    }
    Caller attended = caller;
    for (PrivateService service : services.all()) {
      attended = service.attend(request, attended);
    }
    PrivateReferral referral = new PrivateReferral(homes, request, attended);
    referral.send();
    load.track(request.type(), caller);
    return referral;
  }

  private static void checkPermissions(Permissions permissions, PrivateRequest request) {
    require(permissions, Permission.PRIVATE_CALL, Warning.PRIVATE_NOT_AUTHORISED);
    if (request.type() == SessionType.FIRST_TO_ANSWER) {
      require(
          permissions,
          Permission.REQUEST_FIRST_TO_ANSWER_CALL,
          Warning.FIRST_TO_ANSWER_NOT_AUTHORISED);
      return;
    }
    switch (request.commencement()) {
      case AUTOMATIC ->
          require(permissions, Permission.AUTOMATIC_COMMENCEMENT, Warning.AUTOMATIC_NOT_AUTHORISED);
      case MANUAL, FORCED_MANUAL ->
          require(permissions, Permission.MANUAL_COMMENCEMENT, Warning.MANUAL_NOT_AUTHORISED);
      case FORCED_AUTOMATIC ->
          require(permissions, Permission.FORCE_AUTO_ANSWER, Warning.MAY_NOT_FORCE_AUTO_ANSWER);
      case UNSTATED -> {}
    }
  }

  private static void require(Permissions permissions, Permission needed, Warning otherwise) {
    if (!permissions.allows(needed)) {
      throw otherwise.refusal().exception();
    }
  }

  private void checkAliases(PrivateRequest request) {
    Set<AliasId> allowed =
        Optional.ofNullable(request.indications().alias())
            .flatMap(directory.view()::alias)
            .map(FunctionalAlias::mayCall)
            .orElse(Set.of());
    if (!allowed.isEmpty()
        && request.calledAlias().filter(called -> !allowed.contains(called)).isPresent()) {
      throw Warning.ALIAS_MAY_NOT_CALL.refusal().exception();
    }
  }

  /**
   * The request without the targets whom the user may not call. A listed alias covers its holders.
   */
  private PrivateRequest withinList(User user, PrivateRequest request) {
    if (user.permissions().allows(Permission.PRIVATE_CALL_TO_ANY_USER)
        || services.all().stream().anyMatch(service -> service.vouchesFor(user, request))) {
      return request;
    }
    Set<McpttId> listed = user.privateCalls().mayCall();
    List<McpttId> holders =
        request
            .calledAlias()
            .filter(alias -> listed.contains(new McpttId(alias.uri())))
            .map(aliases::holders)
            .orElse(List.of());
    List<McpttId> allowed =
        request.targets().stream()
            .filter(target -> listed.contains(target) || holders.contains(target))
            .toList();
    if (allowed.isEmpty()) {
      throw (request.type() == SessionType.FIRST_TO_ANSWER
              ? Warning.MAY_NOT_CALL_ANY_OF_THEM
              : Warning.MAY_NOT_CALL_THIS_USER)
          .refusal()
          .exception();
    }
    return request.withTargets(allowed);
  }
}
