package org.tenfour.call.privatecall;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.CalledHome;
import org.tenfour.call.Caller;
import org.tenfour.call.Conduct;
import org.tenfour.call.Ending;
import org.tenfour.call.PrivateHome;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.PrivateServices;
import org.tenfour.call.PrivateSummary;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.call.priority.PrivatePriority;
import org.tenfour.call.priority.Screening;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The controlling function of private calls, for callers of this system and of its partners. */
@Singleton
public final class PrivateCalls implements PrivateHome {
  private final PrivateCall.Surroundings around;
  private final FunctionalAliases aliases;
  private final PrivateServices services;
  private final Workers workers;
  private final Map<SessionId, PrivateCall> calls = new ConcurrentHashMap<>();

  @Inject
  PrivateCalls(
      Directory directory,
      CalledHome home,
      MediaConnectionFactory media,
      Scheduler clock,
      FunctionalAliases aliases,
      PrivateServices services,
      Workers workers) {
    around =
        new PrivateCall.Surroundings(directory, home, media, clock, new StandingEmergencies(clock));
    this.aliases = aliases;
    this.services = services;
    this.workers = workers;
  }

  /** TS 29.379 11.1.3.2. */
  @Override
  public Seat request(PrivateRequest asked, Caller caller) {
    McpttId user = caller.party().user();
    services.requireProvided(asked.type());
    asked.checkTargets();
    asked.checkedTerms();
    Screening screening =
        PrivatePriority.ofCall(
            around.directory().view().standingOf(user).permissions(), asked.indications());
    boolean stands =
        asked.type() == SessionType.PRIVATE
            && asked.targets().stream()
                .anyMatch(target -> around.emergencies().stands(user, target));
    PrivatePriority.checkResourcePriority(
        asked.indications(), stands ? Urgency.EMERGENCY : Urgency.NORMAL);
    PrivateRequest request = addressed(user, asked.with(screening.allowed()));
    SessionId id = SessionId.random();
    Conduct conduct =
        services.all().stream()
            .map(service -> service.control(id, user, request))
            .filter(Optional::isPresent)
            .map(Optional::get)
            .findFirst()
            .orElse(Conduct.ORDINARY);
    PrivateCall call =
        new PrivateCall(around, workers.serial(), id, request, caller, conduct, screening.reply());
    calls.put(id, call);
    call.over.minimalCompletionStage().thenRun(() -> calls.remove(id));
    return call.start();
  }

  /** The calls that this server controls, the oldest first. Never waits. */
  public List<PrivateSummary> inProgress() {
    return calls.values().stream()
        .map(PrivateCall::summary)
        .sorted(Comparator.comparing(PrivateSummary::started))
        .toList();
  }

  /**
   * Releases a call on the administrator's word.
   *
   * @return completes when the call is over; empty when there is no such call
   */
  public Optional<CompletionStage<Void>> end(SessionId id) {
    Optional<PrivateCall> call = Optional.ofNullable(calls.get(id));
    call.ifPresent(found -> found.end(Ending.ADMINISTRATOR, McpttInfo.EMPTY));
    return call.map(found -> found.over.minimalCompletionStage());
  }

  /** The request with the users who are to be invited. */
  private PrivateRequest addressed(McpttId caller, PrivateRequest request) {
    DirectoryView view = around.directory().view();
    List<McpttId> holders = request.calledAlias().map(aliases::holders).orElse(List.of());
    List<McpttId> targets =
        (request.isToAlias() ? holders : request.targets())
            .stream()
                .filter(target -> !target.equals(caller))
                .limit(PrivateRequest.MAX_TARGETS)
                .toList();
    if (targets.isEmpty()) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    if (view.homeOf(caller).isPresent()) {
      // One partner's call is never passed on to another, but it may go back to its own users.
      targets =
          targets.stream()
              .filter(
                  target ->
                      view.homeOf(target).isEmpty()
                          || view.homeOf(target).equals(view.homeOf(caller)))
              .toList();
      if (targets.isEmpty()) {
        throw new Refusal(404, "the called user is not homed here").exception();
      }
    }
    if (!request.isToAlias()) {
      return (holders.containsAll(targets)
              ? request
              : request.with(request.particulars().without(McpttParam.CALLED_FUNCTIONAL_ALIAS)))
          .withTargets(targets);
    }
    if (request.type() == SessionType.FIRST_TO_ANSWER) {
      return request.resolvedTo(targets);
    }
    // The caller asks again, with keys that are made for this very user.
    throw new Refusal(300, "the functional alias stands for the user that the body names")
        .with(McpttInfo.EMPTY.with(McpttParam.REQUEST_URI, targets.get(0).uri()))
        .exception();
  }
}
