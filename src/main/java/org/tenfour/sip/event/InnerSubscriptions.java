package org.tenfour.sip.event;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.tenfour.call.SessionId;
import org.tenfour.participating.Rosters;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.ConferenceInfo;

/** Subscribes to a conference as a client would, but without a dialog. */
@Singleton
public final class InnerSubscriptions implements Rosters {
  private final ConferenceEvents conferences;
  private final Subscriptions subscriptions;

  @Inject
  InnerSubscriptions(ConferenceEvents conferences, Subscriptions subscriptions) {
    this.conferences = conferences;
    this.subscriptions = subscriptions;
  }

  @Override
  public Runnable follow(McpttId user, SessionId call, Executor executor, Listener listener) {
    Follower follower =
        new Follower(
            conferences.watch(user, Optional.of(call), Optional.empty()), executor, listener);
    follower.start();
    return follower::stop;
  }

  private final class Follower implements Runnable {
    private final Watch watch;
    private final Executor executor;
    private final Listener listener;
    private final AtomicBoolean stale = new AtomicBoolean();
    private List<ConferenceInfo.User> users = List.of();
    private boolean over;

    Follower(Watch watch, Executor executor, Listener listener) {
      this.watch = watch;
      this.executor = executor;
      this.listener = listener;
    }

    void start() {
      watch
          .open()
          .minimalCompletionStage()
          .whenCompleteAsync(
              (done, failure) -> {
                if (failure != null) {
                  end(Refusal.of(failure));
                } else if (!over) {
                  subscriptions.follow(watch.topic(), this);
                  look();
                }
              },
              executor);
    }

    /** Something has changed. From any thread. */
    @Override
    public void run() {
      if (!stale.getAndSet(true)) {
        executor.execute(this::look);
      }
    }

    void stop() {
      if (!over) {
        over = true;
        subscriptions.unfollow(watch.topic(), this);
        watch.close();
      }
    }

    private void look() {
      stale.set(false);
      try {
        Report report = over ? Report.Nothing.NEW : watch.report(Watch.Occasion.CHANGED, false);
        if (report instanceof Report.State state) {
          ConferenceInfo document = ConferenceInfo.in(state.body()).orElseThrow();
          users = document.applyTo(users);
          listener.attending(
              users.stream().map(ConferenceInfo.User::id).toList(), document.userCount());
          if (state.more()) {
            run();
          }
        } else if (report != Report.Nothing.NEW) {
          end(Warning.NO_SUCH_CALL.refusal());
        }
      } catch (RefusedException e) {
        end(e.refusal());
      }
    }

    private void end(Refusal why) {
      if (!over) {
        stop();
        listener.ended(why);
      }
    }
  }
}
