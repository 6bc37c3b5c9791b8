package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tenfour.call.CalledHome;
import org.tenfour.call.Delivery;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.Participant;
import org.tenfour.call.Partners;
import org.tenfour.call.PrivateService;
import org.tenfour.call.PrivateServices;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Partner;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The terminating participating function of private calls, and the way to a partner's. */
@Singleton
public final class PrivateTerminating implements CalledHome {
  private final Directory directory;
  private final Terminating terminating;
  private final Partners partners;
  private final PrivateServices services;
  private final PrivateLoad load;
  private final Workers workers;
  private final Scheduler clock;
  private final Duration answerTimeout;

  @Inject
  PrivateTerminating(
      Directory directory,
      Terminating terminating,
      Partners partners,
      PrivateServices services,
      PrivateLoad load,
      Workers workers,
      Scheduler clock,
      Settings settings) {
    this.directory = directory;
    this.terminating = terminating;
    this.partners = partners;
    this.services = services;
    this.load = load;
    this.workers = workers;
    this.clock = clock;
    answerTimeout = settings.get(Keys.ANSWER_TIMEOUT);
  }

  @Override
  public Invitee reach(McpttId id) {
    DirectoryView view = directory.view();
    Optional<Partner> partner = view.homeOf(id);
    Ringing.Reception reception =
        view.user(id)
            .filter(user -> partner.isEmpty())
            .<Ringing.Reception>map(Own::new)
            .orElse(Ringing.Reception.ELSEWHERE);
    Ringing ringing = new Ringing(id, reception, workers.serial(), clock, answerTimeout);
    try {
      ringing.add(
          partner.isPresent()
              ? List.of(partners.calledAt(partner.get(), id))
              : terminating.clientsOf(id));
    } catch (RefusedException e) {
      ringing.missing(e.refusal());
    }
    return ringing;
  }

  /**
   * As {@link #reach}, for a partner's controlling function, whose call goes to no other partner.
   */
  public Invitee reachForPartner(McpttId id) {
    if (directory.view().homeOf(id).isPresent()) {
      throw new Refusal(404, "the called user is not homed here").exception();
    }
    return reach(id);
  }

  /** TS 24.379 11.1.1.3.2 and TS 29.379 11.1.2.2. */
  private final class Own implements Ringing.Reception {
    private final User user;

    Own(User user) {
      this.user = user;
    }

    @Override
    public Invitation admit(Invitation offered, Participant leg) {
      services.requireProvided(offered.type());
      Invitation invitation = offered;
      for (PrivateService service : services.all()) {
        invitation = service.terminate(user, invitation);
      }
      if (!user.permissions().allows(Permission.PRIVATE_CALL_PARTICIPATION)) {
        throw Warning.MAY_NOT_BE_CALLED.refusal().exception();
      }
      if (invitation.type() != SessionType.AMBIENT_LISTENING) {
        checkCaller(invitation);
      }
      load.track(invitation.type(), leg);
      return invitation;
    }

    private void checkCaller(Invitation invitation) {
      if (!user.permissions().allows(Permission.TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER)
          && !user.privateCalls().mayBeCalledBy().contains(invitation.caller())) {
        throw Warning.MAY_NOT_BE_CALLED_BY_THIS_USER.refusal().exception();
      }
      McpttInfo info = invitation.notice().info();
      Set<AliasId> allowed =
          info.get(McpttParam.CALLED_FUNCTIONAL_ALIAS)
              .flatMap(directory.view()::alias)
              .map(FunctionalAlias::mayBeCalledFrom)
              .orElse(Set.of());
      if (!allowed.isEmpty()
          && info.get(McpttParam.FUNCTIONAL_ALIAS).filter(allowed::contains).isEmpty()) {
        throw Warning.ALIAS_MAY_NOT_BE_CALLED.refusal().exception();
      }
    }

    @Override
    public boolean isBusy(Invitation invitation) {
      return load.isFull(user, invitation.type(), invitation.urgency());
    }

    @Override
    public Optional<Duration> patience(Invitation invitation) {
      return services.all().stream()
          .flatMap(service -> service.patience(user, invitation).stream())
          .min(Comparator.naturalOrder());
    }

    @Override
    public boolean diverts(Invitation invitation, Delivery.Moment moment, Delivery delivery) {
      return services.all().stream()
          .anyMatch(service -> service.diverts(user, invitation, moment, delivery));
    }

    @Override
    public Refusal told(Refusal actual) {
      return user.permissions().allows(Permission.FAILURE_RESTRICTION)
          ? Refusal.UNEXPLAINED
          : actual;
    }
  }
}
