package org.tenfour.preestablished;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.tenfour.call.Invitee;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.registration.Restarted;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AnswerMode;

/** The pre-established sessions of this server's clients. Reads take no lock. */
@Singleton
public final class PreEstablishedSessions {
  public static final int MAX_PER_CLIENT = 4;

  static final Refusal NO_CONTROL_CHANNEL =
      new Refusal(488, "a pre-established session needs an m=application line for MCPTT");

  final MediaConnectionFactory media;
  final Workers workers;
  final Scheduler clock;
  final Signals.Patience forConnect;
  final Signals.Patience forDisconnect;

  private final Registrar registrar;
  private final int limit;
  private final AtomicInteger count = new AtomicInteger();

  /** The newest comes first. */
  private final Map<McpttId, List<Session>> byUser = new ConcurrentHashMap<>();

  @Inject
  PreEstablishedSessions(
      MediaConnectionFactory media,
      Workers workers,
      Scheduler clock,
      Registrar registrar,
      Settings settings,
      MeterRegistry meters) {
    this.media = media;
    this.workers = workers;
    this.clock = clock;
    this.registrar = registrar;
    limit = settings.get(Keys.PRE_ESTABLISHED_MAX);
    forConnect =
        new Signals.Patience(
            settings.get(Keys.PRE_ESTABLISHED_T55), settings.get(Keys.PRE_ESTABLISHED_C55));
    forDisconnect =
        new Signals.Patience(
            settings.get(Keys.PRE_ESTABLISHED_T56), settings.get(Keys.PRE_ESTABLISHED_C56));
    meters.gauge("tenfour.preestablished.sessions", count);
    registrar.watch(this::review);
  }

  /**
   * TS 24.379 8.2.2.
   *
   * @param dialog is released to end the session, and is to leave the result when it ends
   */
  public synchronized Session open(Session.Setup setup, Participant dialog) {
    McpttId user = setup.binding().user();
    if (limit == 0) {
      throw Refusal.notAllowed("pre-established session not supported").exception();
    }
    if (setup.terms().media().floor() == null) {
      throw NO_CONTROL_CHANNEL.exception();
    }
    if (of(user).stream().filter(one -> one.serves(setup.binding())).count() >= MAX_PER_CLIENT) {
      throw Refusal.notAllowed(
              "the limit of " + MAX_PER_CLIENT + " pre-established sessions for a client")
          .exception();
    }
    if (count.get() >= limit) {
      throw Refusal.congested("pre-established.max-sessions is reached").exception();
    }
    Session session;
    try {
      session = new Session(this, setup, dialog);
    } catch (MediaUnavailableException e) {
      throw Refusal.congested(e.getMessage()).exception();
    }
    count.incrementAndGet();
    byUser.merge(
        user,
        List.of(session),
        (old, added) -> Stream.concat(added.stream(), old.stream()).toList());
    review(user); // the registration may have ended meanwhile
    return session;
  }

  public List<Session> of(McpttId user) {
    return byUser.getOrDefault(user, List.of());
  }

  /** Those of one client. */
  public List<Session> of(Binding binding) {
    return of(binding.user()).stream().filter(session -> session.serves(binding)).toList();
  }

  /** A client as an invitee on one of its sessions if it has any. */
  public Invitee invitee(
      Party party, Binding binding, AnswerMode mode, Supplier<Invitee> onDemand) {
    return of(binding.user()).stream()
        .filter(session -> session.serves(binding))
        .reduce((newer, older) -> !newer.takesConnect() && older.takesConnect() ? older : newer)
        .<Invitee>map(
            session -> new SessionInvitee(session, party, binding.behindNat(), mode, onDemand))
        .orElseGet(onDemand);
  }

  synchronized void remove(Session session) {
    McpttId user = session.setup.binding().user();
    if (of(user).contains(session)) {
      count.decrementAndGet();
      List<Session> rest = of(user).stream().filter(other -> !other.equals(session)).toList();
      byUser.compute(user, (same, old) -> rest.isEmpty() ? null : rest);
    }
  }

  /** Behind a core, a client that has restarted may have the contact that it had. */
  void onRestarted(@Observes Restarted restarted) {
    of(restarted.user()).stream()
        .filter(
            session ->
                session.setup.binding().isAtCore()
                    && restarted.clients().contains(session.dialog.party().client()))
        .forEach(this::release);
  }

  /** A session ends with the registration under which it was set up. */
  private void review(McpttId user) {
    of(user).stream()
        .filter(session -> registrar.bindings(user).stream().noneMatch(session::serves))
        .forEach(this::release);
  }

  private void release(Session session) {
    remove(session);
    session.dialog.release();
  }
}
