package org.tenfour.location;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executor;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.directory.User;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registered;
import org.tenfour.registration.Registrar;
import org.tenfour.registration.SettingsChanged;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationConfiguration;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What clients are told about location: when to report (TS 24.379 13.2.2), to report now (13.2.3),
 * and that they have entered or left an area (6.3.2.4). One serial executor owns the state.
 */
@Singleton
public final class Tracking {
  private final StoredDirectory directory;
  private final Registrar registrar;
  private final LocationMessenger messenger;
  private final MeterRegistry meters;
  private final Executor owner;
  private final Fences fences;
  private final Map<McpttId, List<TrackedClient>> clients = new HashMap<>();

  @Inject
  Tracking(
      StoredDirectory directory,
      Registrar registrar,
      LocationMessenger messenger,
      Workers workers,
      MeterRegistry meters) {
    this.directory = directory;
    this.registrar = registrar;
    this.messenger = messenger;
    this.meters = meters;
    owner = workers.serial();
    fences = new Fences(directory.view());
  }

  /** Asks each of the user's clients for a report, and says how many there are. */
  public int request(McpttId user) {
    List<Binding> bindings = registrar.bindings(user);
    Part request = LocationInfo.request(UUID.randomUUID().toString()).toPart();
    owner.execute(() -> bindings.forEach(binding -> send("request", binding, request)));
    return bindings.size();
  }

  /** Notes where a client is. Telling it is a step of its own, which can follow the 200. */
  public void moved(Binding reporter, LocationPoint point) {
    owner.execute(
        () ->
            registered(reporter.user()).stream()
                .filter(client -> client.binding().refreshes(reporter))
                .forEach(client -> client.moveTo(point)));
  }

  /** Tells the user's clients of the borders that they have crossed. */
  public void tellCrossings(McpttId user) {
    owner.execute(() -> registered(user).forEach(this::tell));
  }

  void onRegistered(@Observes Registered event) {
    owner.execute(() -> configure(event.user()));
  }

  void onSettingsChanged(@Observes SettingsChanged event) {
    owner.execute(() -> configure(event.user()));
  }

  void onUserChanged(@Observes DirectoryChanged.UserChanged change) {
    User before = change.before();
    if (before != null) {
      User after = change.after();
      boolean same = after != null && after.logsInLike(before);
      owner.execute(same ? () -> configure(before.id()) : () -> clients.remove(before.id()));
    }
  }

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    owner.execute(
        () -> {
          if (fences.replaceGroup(change.before(), change.after())) {
            tellAllCrossings();
          }
        });
  }

  void onAlertAreaChanged(@Observes DirectoryChanged.AlertAreaChanged change) {
    owner.execute(
        () -> {
          fences.replaceAlertArea(change.before(), change.after());
          tellAllCrossings();
        });
  }

  private void configure(McpttId user) {
    LocationConfiguration wanted =
        directory.view().user(user).map(User::locationReporting).orElse(LocationConfiguration.OFF);
    for (TrackedClient client : registered(user)) {
      if (client.configure(wanted)) {
        send("configuration", client.binding(), LocationInfo.of(wanted).toPart());
      }
    }
  }

  private void tellAllCrossings() {
    List.copyOf(clients.keySet()).forEach(user -> registered(user).forEach(this::tell));
  }

  private void tell(TrackedClient client) {
    for (McpttInfo notice : client.crossings(fences, directory.view())) {
      send("area", client.binding(), Body.of(addressed(notice, client.binding())));
    }
  }

  /** Brings the user's clients into line with the registrar. */
  private List<TrackedClient> registered(McpttId user) {
    List<TrackedClient> known = new ArrayList<>(clients.getOrDefault(user, List.of()));
    List<TrackedClient> current = new ArrayList<>();
    for (Binding binding : registrar.bindings(user)) {
      TrackedClient client = earlier(binding, known).orElseGet(() -> new TrackedClient(binding));
      known.remove(client);
      client.rebind(binding);
      current.add(client);
    }
    if (current.isEmpty()) {
      clients.remove(user);
    } else {
      clients.put(user, current);
    }
    return current;
  }

  private static Optional<TrackedClient> earlier(Binding binding, List<TrackedClient> known) {
    return known.stream()
        .filter(client -> binding.refreshes(client.binding()))
        .findFirst()
        .or(() -> known.stream().filter(client -> binding.succeeds(client.binding())).findFirst());
  }

  private void send(String kind, Binding client, Part locationInfo) {
    send(kind, client, Body.of(addressed(McpttInfo.EMPTY, client), locationInfo));
  }

  private void send(String kind, Binding client, Body body) {
    meters.counter("tenfour.location.sent", "kind", kind).increment();
    messenger.send(client, body);
  }

  private static Part addressed(McpttInfo info, Binding client) {
    return info.with(McpttParam.REQUEST_URI, client.user().uri()).toPart();
  }
}
