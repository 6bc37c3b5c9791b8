package org.tenfour.registration;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.publication.Publication;
import org.tenfour.publication.Publications;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.registration.SettingsPackage.State;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.PocSettings;

/** The service settings of each user's clients (TS 24.379 7.3.3 and 7.3.4). */
@Singleton
public final class ServiceSettings {
  /** The default of the event package (RFC 4354). */
  private static final long DEFAULT_EXPIRES = 3600;

  private final Publications<State> publications;

  @Inject
  public ServiceSettings(
      Database database,
      Directory directory,
      Registrar registrar,
      Scheduler scheduler,
      MeterRegistry meters,
      Event<SettingsChanged> changes) {
    SettingsPackage kind = new SettingsPackage(registrar, changes::fire);
    publications = new Publications<>(kind, database, directory, scheduler, meters);
  }

  /**
   * Publishes, modifies, refreshes or removes the settings of one of the sender's own clients.
   *
   * @param settings null when the request has no such body
   * @return completes once the change is on disk, on a thread that must not be blocked; fails with
   *     a RefusedException
   */
  public CompletionStage<Published> publish(
      McpttId user, Publish request, @Nullable PocSettings settings) {
    ClientId client = clientOf(request, settings);
    State state = settings == null ? null : stateIn(settings, client);
    long expires = request.expires().orElse(DEFAULT_EXPIRES);
    return publications.publish(
        new Publications.Request<>(user, client, request.ifMatch(), expires, state, null));
  }

  /** The client whose settings a PUBLISH is about, if it names one. */
  public static @Nullable ClientId clientOf(Publish request, @Nullable PocSettings settings) {
    return request.client() == null ? clientIn(settings) : request.client();
  }

  /** Whether the client has settings in force. */
  public boolean has(McpttId user, ClientId client) {
    return publications.of(user).stream().anyMatch(one -> one.client().equals(client));
  }

  /** The answer mode of a client or, when its ID is not known, the user's latest. */
  public Optional<AnswerMode> answerMode(McpttId user, @Nullable ClientId client) {
    return publications.of(user).stream()
        .filter(one -> client == null || one.client().equals(client))
        .flatMap(one -> Optional.ofNullable(one.state().answerMode()).stream())
        .reduce((earlier, later) -> later);
  }

  /** The body of a NOTIFY: one entity for each client. */
  public PocSettings document(McpttId user) {
    return new PocSettings(publications.of(user).stream().map(ServiceSettings::entity).toList());
  }

  /** Observing the event has the stored settings read at start, and not during the first call. */
  void onStartup(@Observes Startup startup) {}

  void onDirectoryChanged(@Observes DirectoryChanged.UserChanged change) {
    publications.follow(change);
  }

  private static @Nullable ClientId clientIn(@Nullable PocSettings settings) {
    return Optional.ofNullable(settings)
        .flatMap(given -> given.entities().stream().findFirst())
        .filter(entity -> !entity.id().isEmpty())
        .map(entity -> new ClientId(entity.id()))
        .orElse(null);
  }

  private static State stateIn(PocSettings settings, @Nullable ClientId client) {
    return settings
        .publishedBy(client)
        .map(entity -> new State(entity.answerMode(), entity.profileIndex()))
        .orElse(new State(null, null));
  }

  private static PocSettings.Entity entity(Publication<State> publication) {
    State state = publication.state();
    return new PocSettings.Entity(
        publication.client().text(), state.answerMode(), state.profileIndex());
  }
}
