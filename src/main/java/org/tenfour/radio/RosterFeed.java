package org.tenfour.radio;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.participating.Rosters;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.link.Talker;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;

/** Tells a gateway that has asked who is in a talkgroup's calls (TS 29.379 10.3.2). */
final class RosterFeed implements Rosters.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(RosterFeed.class);
  private static final int MAX_NAMED = 200;

  /** A call that fills up must not keep the loop from its speech. */
  private static final Duration PAUSE = Duration.ofMillis(100);

  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration LAST_RETRY = Duration.ofMinutes(5);

  private final Post post;
  private final Talkgroup talkgroup;
  private boolean wanted;
  private @Nullable RadioLeg leg;
  private Runnable subscription = () -> {};
  private Timer retry = Timer.STOPPED;
  private Duration backoff = FIRST_RETRY;
  private boolean shown;

  RosterFeed(Post post, Talkgroup talkgroup) {
    this.post = post;
    this.talkgroup = talkgroup;
  }

  void want(boolean follows) {
    wanted = follows;
    shown &= follows;
    restart();
  }

  /** The leg on which the link listens; null once it is out of the call. */
  void through(@Nullable RadioLeg listening) {
    leg = listening;
    restart();
    if (listening == null) {
      clear();
    }
  }

  @Override
  public void attending(List<McpttId> users, int count) {
    backoff = FIRST_RETRY;
    shown = true;
    List<Talker> named =
        users.stream().limit(MAX_NAMED).map(user -> post.shown(Optional.of(user))).toList();
    post.gateway().accept(new Signal.Roster(talkgroup, named, count));
  }

  @Override
  public void ended(Refusal why) {
    LOG.debug("Radio link {} has no roster: {}", post.config().name(), why.warning());
    clear();
    retry = post.clock().after(backoff, this::subscribe);
    backoff = Collections.min(List.of(backoff.multipliedBy(4), LAST_RETRY));
  }

  private void restart() {
    subscription.run();
    retry.cancel();
    backoff = FIRST_RETRY;
    subscribe();
  }

  private void subscribe() {
    if (wanted && leg != null) {
      try {
        subscription =
            post.roles()
                .rosters
                .follow(
                    leg.user(),
                    leg.session().orElseThrow(),
                    task -> post.execute(() -> post.clock().after(PAUSE, task)),
                    this);
      } catch (RefusedException e) {
        ended(e.refusal());
      }
    }
  }

  private void clear() {
    if (shown) {
      shown = false;
      post.gateway().accept(new Signal.Roster(talkgroup, List.of(), 0));
    }
  }
}
