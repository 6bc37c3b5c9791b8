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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.CallerProxy;
import org.tenfour.call.Delivery;
import org.tenfour.call.Party;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.Progress;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/**
 * The private calls of this server's users, as far as a transfer or a forwarding must know them.
 */
@Singleton
final class OwnCalls {
  /** A request to call again may come this long after the refusal that it goes with. */
  private static final Duration GRACE = Duration.ofSeconds(32);

  private static final int MAX_REFUSED = 32;

  /** One user's end of a call. */
  private interface End {
    /** The user's client, if it is in an established call with the other. */
    Optional<ClientId> talkingTo(McpttId other);
  }

  private final Directory directory;
  private final Scheduler clock;
  private final FunctionalAliases aliases;
  private final Map<McpttId, List<End>> byUser = new HashMap<>();

  @Inject
  OwnCalls(Directory directory, Scheduler clock, FunctionalAliases aliases) {
    this.directory = directory;
    this.clock = clock;
    this.aliases = aliases;
  }

  /**
   * @param begun runs when the call is under way, and so has not been refused at once
   */
  Caller made(PrivateRequest request, Caller caller, Runnable begun) {
    Attempt attempt = new Attempt(request, caller, begun);
    McpttId user = caller.party().user();
    add(user, attempt);
    caller
        .ended()
        .thenRun(
            () -> {
              if (attempt.refusedAt == null) {
                remove(user, attempt);
              }
            });
    return attempt;
  }

  void received(McpttId user, McpttId caller, Delivery delivery) {
    End end = other -> delivery.answerer().filter(party -> other.equals(caller)).map(Party::client);
    add(user, end);
    delivery.ended().thenRun(() -> remove(user, end));
  }

  synchronized Optional<ClientId> talking(McpttId user, McpttId other) {
    return endsOf(user).stream()
        .flatMap(end -> end.talkingTo(other).stream())
        .reduce((older, newer) -> newer);
  }

  /** The user's latest call that rings at the other user, or has just been refused there. */
  synchronized Optional<Attempt> attempt(McpttId user, McpttId other) {
    return attemptsOf(user)
        .filter(attempt -> attempt.isOpenAt(other))
        .reduce((older, newer) -> newer);
  }

  /** An attempt is forwarded once. False when another request was first. */
  synchronized boolean take(Attempt attempt) {
    boolean first = !attempt.forwarded;
    attempt.forwarded = true;
    return first;
  }

  private Stream<Attempt> attemptsOf(McpttId user) {
    return endsOf(user).stream().filter(Attempt.class::isInstance).map(Attempt.class::cast);
  }

  private List<End> endsOf(McpttId user) {
    return byUser.getOrDefault(user, List.of());
  }

  /** Refused attempts need no timer: each user's are few, and go with its next call. */
  private synchronized void add(McpttId user, End end) {
    List<Attempt> refused = attemptsOf(user).filter(attempt -> attempt.refusedAt != null).toList();
    List<End> ends = byUser.computeIfAbsent(user, id -> new ArrayList<>());
    for (int i = 0; i < refused.size(); i++) {
      if (refused.get(i).isStale() || refused.size() - i >= MAX_REFUSED) {
        ends.remove(refused.get(i));
      }
    }
    ends.add(end);
  }

  private synchronized void remove(McpttId user, End end) {
    byUser.computeIfPresent(user, (id, ends) -> ends.remove(end) && ends.isEmpty() ? null : ends);
  }

  /** A call that one of our users has made. */
  final class Attempt extends CallerProxy implements End {
    final PrivateRequest request;
    private final Runnable begun;
    private volatile @Nullable McpttId answerer;
    private volatile @Nullable Instant refusedAt;
    private boolean forwarded;

    private Attempt(PrivateRequest request, Caller caller, Runnable begun) {
      super(caller);
      this.request = request;
      this.begun = begun;
    }

    @Override
    public void progress(SessionId session, Progress progress) {
      begun.run();
      super.progress(session, progress);
    }

    @Override
    public void admit(Admission admission) {
      begun.run();
      answerer = admission.info().get(McpttParam.CALLED_PARTY_ID).orElse(request.targets().get(0));
      super.admit(admission);
    }

    @Override
    public void refuse(Refusal refusal) {
      begun.run();
      if (refusal.is(Warning.CALL_FORWARDED)) {
        refusedAt = clock.now();
      }
      super.refuse(refusal);
    }

    @Override
    public Optional<ClientId> talkingTo(McpttId other) {
      return other.equals(answerer) ? Optional.of(party().client()) : Optional.empty();
    }

    private boolean isStale() {
      Instant refused = refusedAt;
      return refused != null && (forwarded || !refused.plus(GRACE).isAfter(clock.now()));
    }

    /** Who holds a partner's alias is known only there. */
    private boolean isOpenAt(McpttId other) {
      if (forwarded || answerer != null || isStale() || request.type() != SessionType.PRIVATE) {
        return false;
      }
      McpttId target = request.targets().get(0);
      if (!request.isToAlias()) {
        return target.equals(other);
      }

      Optional<Partner> home = directory.view().homeOf(target);
      return home.isPresent()
          ? home.equals(directory.view().homeOf(other))
          : aliases.holders(new AliasId(target.uri())).contains(other);
    }
  }
}
