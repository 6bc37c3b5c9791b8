package org.tenfour.call.group;

import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.affiliation.AffiliationChanged;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.CallChanged;
import org.tenfour.call.CallHome;
import org.tenfour.call.CallRequest;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Caller;
import org.tenfour.call.Calls;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.ParticipantHome;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged.GroupChanged;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.GroupId;

/** The home of this server's groups: it finds the controller of each. */
@Singleton
public final class GroupCalls implements CallHome, Calls {
  private final Surroundings around;
  private final Workers workers;
  private final Scheduler clock;
  private final Map<GroupId, GroupController> controllers = new ConcurrentHashMap<>();

  private final Map<GroupId, CallSummary> calls = new ConcurrentHashMap<>();

  @Inject
  public GroupCalls(
      Directory directory,
      Affiliations affiliations,
      ParticipantHome home,
      MediaConnectionFactory media,
      Workers workers,
      Scheduler clock,
      Settings settings,
      Event<CallChanged> changes) {
    around =
        new Surroundings(
            directory,
            affiliations::affiliatedTo,
            home,
            media,
            settings.get(Keys.ANSWER_TIMEOUT),
            change -> {
              calls.compute(change.group(), (id, old) -> change.call());
              changes.fire(change);
            });
    this.workers = workers;
    this.clock = clock;
  }

  /** TS 24.379 10.1.1.4.2, as far as it needs none of the group's state. */
  @Override
  public Seat request(CallRequest request, Caller caller) {
    MediaTerms terms = request.terms();
    if (terms == null) {
      throw Refusal.noSpeechCodec().exception();
    }
    if (!request.featureTags()) {
      throw new Refusal(
              403, "Accept-Contact lacks the g.3gpp.mcptt or the MCPTT g.3gpp.icsi-ref feature tag")
          .exception();
    }
    if (around.directory().view().group(request.group()).isEmpty()) {
      throw Warning.NO_GROUP_DOCUMENT.refusal().exception();
    }
    return controllers
        .computeIfAbsent(
            request.group(), id -> new GroupController(id, around, workers.serial(), clock))
        .request(request, terms, caller);
  }

  @Override
  public List<CallSummary> inProgress() {
    return controllers.values().stream().map(GroupController::summary).toList().stream()
        .map(CompletableFuture::join)
        .flatMap(Optional::stream)
        .sorted(Comparator.comparing(CallSummary::started))
        .toList();
  }

  @Override
  public Optional<CallSummary> of(GroupId group) {
    return Optional.ofNullable(calls.get(group));
  }

  @Override
  public Optional<CallSummary> of(SessionId session) {
    return calls.values().stream().filter(call -> call.id().equals(session)).findFirst();
  }

  void onGroupChanged(@Observes GroupChanged change) {
    if (change.before() != null) {
      GroupId id = change.before().id();
      review(id);
      if (change.after() == null || !change.after().id().equals(id)) {
        controllers.remove(id);
      }
    }
  }

  void onAffiliationChanged(@Observes AffiliationChanged change) {
    change.lost().forEach(this::review);
  }

  private void review(GroupId id) {
    GroupController controller = controllers.get(id);
    if (controller != null) {
      controller.review();
    }
  }
}
