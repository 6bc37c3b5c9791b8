package org.tenfour.ambient;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.tenfour.audit.AuditLog;
import org.tenfour.audit.Deed;
import org.tenfour.call.Participant;
import org.tenfour.call.SessionId;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.McpttInfo;

/**
 * The ambient listening calls in which this server has any role. None begins before it is logged.
 */
@Singleton
public final class Uses {
  private static final Refusal UNLOGGED =
      new Refusal(500, "the audit log could not store the request").with("Retry-After", "5");

  private final Directory directory;
  private final AuditLog log;
  private final RefusalLog refusals;
  private final Scheduler clock;
  private final Workers workers;
  private final Map<Listening, Use> uses = new ConcurrentHashMap<>();

  @Inject
  Uses(Directory directory, AuditLog log, Scheduler clock, Workers workers) {
    this.directory = directory;
    this.log = log;
    refusals = new RefusalLog(log, clock);
    this.clock = clock;
    this.workers = workers;
  }

  /** The oldest first. */
  public List<Use> inProgress() {
    return uses.values().stream().sorted(Comparator.comparing(Use::started)).toList();
  }

  /**
   * Releases a call on the administrator's word, even if the log fails.
   *
   * @return completes when the release is logged; empty when there is no such call
   */
  public Optional<CompletableFuture<Void>> release(SessionId id) {
    return uses.values().stream()
        .filter(use -> use.id().equals(id))
        .findFirst()
        .map(
            use -> {
              CompletableFuture<Void> logged = log.add(use.releaseByAdministrator());
              use.release(ReleaseReason.ADMINISTRATOR.toInfo());
              return logged;
            });
  }

  /**
   * Vets a request and logs the verdict. The stage then gives the use, or fails with the refusal.
   *
   * @param leg whose end is the end of the use
   */
  CompletionStage<Use> begin(
      McpttId caller,
      McpttInfo info,
      List<McpttId> targets,
      boolean floorControl,
      Participant leg) {
    Use use;
    try {
      use =
          new Use(
              AmbientRules.vet(directory.view(), caller, info, targets, floorControl), clock.now());
    } catch (RefusedException e) {
      // A partner may name any number of users, so it has one allowance for all of them.
      String source = directory.view().homeOf(caller).map(Partner::domain).orElse(caller.uri());
      return refusals
          .add(source, refusal(caller, info, targets, e.refusal()))
          .handleAsync(
              (done, failure) -> {
                throw e;
              },
              workers.serial());
    }
    CompletableFuture<Void> logged = log.add(use.beginning());
    // Whoever asks again has lost the earlier call.
    Optional.ofNullable(uses.put(use.listening(), use))
        .ifPresent(
            earlier -> {
              earlier.note("asked for again");
              earlier.release(McpttInfo.EMPTY);
            });
    leg.ended().thenRun(() -> end(use));
    // The directory may have changed since the vetting, before this use could be found.
    review(use);
    return logged.handleAsync(
        (done, failure) -> {
          if (failure != null) {
            use.note(UNLOGGED);
            throw UNLOGGED.exception();
          }
          return use;
        },
        workers.serial());
  }

  Optional<Use> of(Listening listening) {
    return Optional.ofNullable(uses.get(listening));
  }

  void releaseListeningTo(McpttId user, ReleaseReason reason) {
    if (!uses.isEmpty()) {
      uses.values().stream()
          .filter(use -> use.listening().listenedTo().equals(user))
          .forEach(use -> use.release(reason.toInfo()));
    }
  }

  /** Taking a permission away ends the calls that rest on it. */
  void onDirectoryChanged(@Observes DirectoryChanged change) {
    uses.values().forEach(this::review);
  }

  private void review(Use use) {
    if (!AmbientRules.allows(directory.view(), use.listening())) {
      use.release(ReleaseReason.ADMINISTRATOR.toInfo());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the log reports its own failures
  private void end(Use use) {
    log.add(use.end());
    uses.remove(use.listening(), use);
  }

  private static Deed refusal(McpttId caller, McpttInfo info, List<McpttId> targets, Refusal why) {
    return new Deed(
        caller.uri(),
        Use.ACTION + AmbientListening.in(info).map(type -> "." + type.text()).orElse(""),
        targets.stream().map(McpttId::uri).collect(Collectors.joining(" ")),
        Deed.Outcome.REFUSED,
        Use.inWords(why));
  }
}
