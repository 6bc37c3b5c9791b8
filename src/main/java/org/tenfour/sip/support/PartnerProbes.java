package org.tenfour.sip.support;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.container.spi.Flows;
import org.tenfour.container.spi.Started;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged.PartnerChanged;
import org.tenfour.directory.Partner;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.sip.support.PartnerRequests.Reply;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.time.Workers;
import org.tenfour.wire.sip.Flow;

/** Asks each partner with OPTIONS whether it is there, and answers when a partner asks. */
@Singleton
public final class PartnerProbes {
  /** Carries a token that is new at each start, so that a restart between two probes is seen. */
  private static final String START = "Tenfour-Start";

  private static final Duration LOOK_UP_PATIENCE = Duration.ofSeconds(2);

  private final Directory directory;
  private final PartnerLinks links;
  private final PartnerStates states;
  private final PartnerRequests requests;
  private final Peers peers;
  private final ServiceIdentities identities;
  private final Flows flows;
  private final Executor owner;
  private final Scheduler timers;
  private final Duration interval;
  private final Duration timeout;
  private final String start = UUID.randomUUID().toString();
  private final Map<String, Watch> watches = new HashMap<>();

  @Inject
  PartnerProbes(
      Directory directory,
      PartnerLinks links,
      PartnerStates states,
      PartnerRequests requests,
      Peers peers,
      ServiceIdentities identities,
      Flows flows,
      Workers workers,
      Scheduler clock,
      Settings settings) {
    this.directory = directory;
    this.links = links;
    this.states = states;
    this.requests = requests;
    this.peers = peers;
    this.identities = identities;
    this.flows = flows;
    owner = workers.serial();
    timers = clock.on(owner);
    interval = settings.get(Keys.PARTNER_PROBE_INTERVAL);
    timeout = settings.get(Keys.PARTNER_PROBE_TIMEOUT);
  }

  void onStarted(@Observes Started started) {
    for (Partner partner : directory.view().partners()) {
      states.watch(partner.domain());
      owner.execute(() -> watch(partner));
    }
  }

  void onChange(@Observes PartnerChanged change) {
    Partner before = change.before();
    Partner after = change.after();
    if (after != null) {
      // The administrator waits a little, so that a host name is in force with the answer.
      links
          .resolve(after)
          .toCompletableFuture()
          .copy()
          .completeOnTimeout(null, LOOK_UP_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
          .join();
      boolean moved =
          before == null
              || !before.address().equals(after.address())
              || !before.certificates().equals(after.certificates());
      if (moved) {
        states.watch(after.domain());
      }
      if (moved && !after.certificates().isEmpty()) {
        flows.hangUp(links.flowTo(after), "the trusted certificates have changed");
      }
      owner.execute(() -> watch(after));
    } else if (before != null) {
      states.forget(before.domain());
      owner.execute(
          () -> Optional.ofNullable(watches.remove(before.domain())).ifPresent(Watch::stop));
    }
  }

  /** Notes a partner's probe, and completes the 200 for it. */
  public void answer(SipServletRequest probe, SipServletResponse ok) {
    peers
        .speakingFor(probe, probe.getFrom().getURI().toString())
        .ifPresent(partner -> states.heard(partner.domain(), Headers.first(probe, START)));
    ok.setHeader(START, start);
  }

  private void watch(Partner partner) {
    Watch watch = new Watch(partner);
    Optional.ofNullable(watches.put(partner.domain(), watch)).ifPresent(Watch::stop);
    watch.begin();
  }

  /** The probes of one partner, until its entry changes. */
  private final class Watch {
    private final Partner partner;
    private Timer next = Timer.STOPPED;
    private Flow flow;
    private CompletableFuture<Reply> answer = new CompletableFuture<>();
    private boolean stopped;

    Watch(Partner partner) {
      this.partner = partner;
      flow = links.flowTo(partner);
    }

    void begin() {
      links.resolve(partner).thenRunAsync(this::probe, owner);
    }

    void stop() {
      stopped = true;
      next.cancel();
      answer.complete(Reply.local(503, "the entry has changed"));
      release(flow);
    }

    private void probe() {
      if (stopped) {
        return;
      }
      Flow earlier = flow;
      flow = links.flowTo(partner);
      release(earlier);
      Consumer<String> failed = states.onFailure(partner.domain());
      answer =
          requests.send(
              partner,
              "OPTIONS",
              identities.controlling(),
              partner.controllingPsi(),
              request -> request.setHeader(START, start),
              timeout);
      answer.minimalCompletionStage().thenAcceptAsync(reply -> judge(reply, failed), owner);
    }

    /** A system that refuses OPTIONS is there all the same, unless it says that it knows us not. */
    private void judge(Reply reply, Consumer<String> failed) {
      if (stopped) {
        return;
      }
      next = timers.after(interval, this::begin);
      String warning =
          reply
              .header("Warning")
              .orElse("")
              .replaceAll("^[^\"]*\"|\"$", "")
              .replaceAll("[^ -~]", "?");
      if (reply.status() == 408) {
        flows.hangUp(flow, "a probe was not answered"); // it may be open at this end only
        failed.accept("no answer to OPTIONS");
      } else if (reply.status() == 503) {
        failed.accept(warning.isEmpty() ? "it answers 503" : warning);
      } else if (reply.status() == 403 && warning.equals(ServiceIdentities.SERVERS_ONLY)) {
        failed.accept("it does not take this server for a partner");
      } else {
        states.heard(partner.domain(), reply.header(START));
      }
    }

    /** Closes a connection that no partner needs any more, once its last requests have left. */
    private void release(Flow old) {
      BooleanSupplier unused =
          () -> watches.values().stream().noneMatch(watch -> watch.flow.equals(old));
      if (unused.getAsBoolean()) {
        timers.after(
            timeout,
            () -> {
              if (unused.getAsBoolean()) {
                flows.hangUp(old, "no partner is at this address any more");
              }
            });
      }
    }
  }
}
