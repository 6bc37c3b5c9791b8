package org.tenfour.registration;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.Flow;

/** The registrar and location service of RFC 3261 10.3. Bindings live in memory only. */
@Singleton
public final class Registrar {
  public static final int MAX_CLIENTS = 16;

  private static final long DEFAULT_EXPIRES = 3600;
  private static final Pattern SECONDS = Pattern.compile("\\d+");

  private final Directory directory;
  private final Scheduler scheduler;
  private final MeterRegistry meters;
  private final BindingTable table;
  private final long minExpires;
  private final long maxExpires;

  @Inject
  public Registrar(
      Directory directory, Settings settings, Scheduler scheduler, MeterRegistry meters) {
    this.directory = directory;
    this.scheduler = scheduler;
    this.meters = meters;
    minExpires = settings.get(Keys.REGISTRATION_MIN_EXPIRES).toSeconds();
    maxExpires = settings.get(Keys.REGISTRATION_MAX_EXPIRES).toSeconds();
    table = new BindingTable(scheduler, meters.counter("tenfour.registration.expired")::increment);
    meters.gauge("tenfour.registration.bindings", table, BindingTable::size);
  }

  /**
   * Adds, refreshes and removes bindings: all that the request asks for, or none.
   *
   * @return the user's bindings, for the 200
   * @throws RefusedException 423 for too short an expiry, 500 for a request out of order, or 400
   */
  public List<Binding> register(Register request) {
    if (request.contacts().size() > MAX_CLIENTS) {
      throw refuse("malformed", new Refusal(400, "more than " + MAX_CLIENTS + " contacts"));
    }
    boolean all = request.contacts().stream().anyMatch(one -> one.uri().equals(Contact.ALL.uri()));
    return update(request.user(), held -> all ? removeAll(request, held) : apply(request, held));
  }

  /** Follows what an IMS core reports, and gives the user's bindings. */
  public List<Binding> register(CoreRegister request) {
    return update(request.user(), held -> request.applyTo(held, scheduler.now()));
  }

  private List<Binding> update(User user, UnaryOperator<List<Binding>> change) {
    return table.update(
        user.id(),
        held -> {
          // Checked here, where a change to the user cannot slip in before the binding is made.
          if (!isSameLogin(user, directory.view().user(user.id()).orElse(null))) {
            throw refuse("user-changed", new Refusal(403, "the user's credentials have changed"));
          }
          List<Binding> kept = new ArrayList<>(change.apply(held));
          while (kept.size() > MAX_CLIENTS) {
            kept.remove(0);
            meters.counter("tenfour.registration.evicted").increment();
          }
          return kept;
        });
  }

  /** The watcher is told of each user whose bindings may have changed. It must not block. */
  public void watch(Consumer<McpttId> watcher) {
    table.watch(watcher);
  }

  /** The user's bindings, from the one refreshed longest ago to the latest. */
  public List<Binding> bindings(McpttId user) {
    return table.of(user);
  }

  /** The bindings of all the users on a flow. */
  public List<Binding> bindings(Flow flow) {
    return table.on(flow);
  }

  /** The user's latest binding on a flow. Costs the same however many users share the flow. */
  public Optional<Binding> binding(McpttId user, Flow flow) {
    return table.of(user).stream()
        .filter(binding -> binding.flow().equals(flow))
        .reduce((earlier, later) -> later);
  }

  /** Whether a binding has this client ID, or has it as its instance. */
  public boolean isRegistered(McpttId user, ClientId client) {
    return table.of(user).stream()
        .anyMatch(
            binding ->
                binding.hasClient(client)
                    || binding
                        .contact()
                        .instance()
                        .filter(client.text()::equalsIgnoreCase)
                        .isPresent());
  }

  /** Whether the client has given its ID since it registered. */
  public boolean hasIdentified(McpttId user, ClientId client) {
    return table.of(user).stream().anyMatch(binding -> binding.hasClient(client));
  }

  /**
   * Notes the client ID that a later request on a registered flow has revealed. An older binding
   * with that ID is one that the client has left behind, and goes.
   */
  public void identify(McpttId user, Flow flow, ClientId client) {
    table.update(user, held -> identified(held, flow, client));
  }

  /** As above, for a sender that may be one of several on a proxy's flow. */
  public void identify(@Nullable Binding sender, ClientId client) {
    if (sender == null) {
      return;
    }
    if (sender.relay() == null) {
      identify(sender.user(), sender.flow(), client);
    } else if (sender.client() == null && !sender.standsForAll()) {
      table.update(
          sender.user(), held -> held.contains(sender) ? named(held, sender, client) : held);
    }
  }

  void onDirectoryChanged(@Observes DirectoryChanged.UserChanged change) {
    User before = change.before();
    if (before != null && !isSameLogin(before, change.after())) {
      table.update(before.id(), held -> List.of());
    }
  }

  private static List<Binding> identified(List<Binding> held, Flow flow, ClientId client) {
    List<Binding> onFlow =
        held.stream().filter(one -> one.relay() == null && one.flow().equals(flow)).toList();
    if (onFlow.isEmpty() || onFlow.stream().anyMatch(one -> one.hasClient(client))) {
      return held;
    }
    List<Binding> nameless = onFlow.stream().filter(one -> one.client() == null).toList();
    List<Binding> candidates = nameless.isEmpty() ? onFlow : nameless;
    return named(held, candidates.get(candidates.size() - 1), client);
  }

  private static List<Binding> named(List<Binding> held, Binding sender, ClientId client) {
    List<Binding> next = new ArrayList<>(held);
    int place = next.indexOf(sender);
    next.set(place, sender.with(client));
    next.subList(0, place).removeIf(older -> older.hasClient(client));
    return next;
  }

  private List<Binding> removeAll(Register request, List<Binding> held) {
    if (request.contacts().size() > 1 || request.expires().orElse(-1) != 0) {
      throw refuse("malformed", new Refusal(400, "Contact: * must stand alone, with Expires: 0"));
    }
    held.forEach(binding -> checkOrder(request, binding));
    return held.stream().filter(Binding::isAtCore).toList();
  }

  private List<Binding> apply(Register request, List<Binding> held) {
    List<Binding> kept = new ArrayList<>(held);
    List<Binding> added = new ArrayList<>();
    for (Contact contact : request.contacts()) {
      long seconds = secondsFor(contact, request);
      Predicate<Binding> same =
          old ->
              old.isNamedBy(contact, request) || (seconds > 0 && old.hasClient(request.client()));
      List<Binding> replaced = held.stream().filter(same).toList();
      replaced.forEach(old -> checkOrder(request, old));
      kept.removeAll(replaced);
      added.removeIf(twice -> twice.contact().uri().equalsIgnoreCase(contact.uri()));
      if (seconds > 0) {
        added.add(bind(request, contact, seconds, replaced));
      }
    }
    kept.addAll(added);
    return kept;
  }

  private Binding bind(Register request, Contact contact, long seconds, List<Binding> replaced) {
    Optional<ClientId> known =
        replaced.stream().map(Binding::client).filter(Objects::nonNull).findFirst();
    return new Binding(
        request.user().id(),
        contact.without("expires"),
        request.flow(),
        request.behindNat(),
        request.client() == null ? known.orElse(null) : request.client(),
        request.callId(),
        request.cseq(),
        scheduler.now().plusSeconds(seconds),
        request.relay());
  }

  private long secondsFor(Contact contact, Register request) {
    String parameter = contact.parameters().get("expires");
    if (parameter != null && !SECONDS.matcher(parameter).matches()) {
      throw refuse("malformed", new Refusal(400, "the expires of a Contact is not a number"));
    }
    long asked =
        parameter == null
            ? request.expires().orElse(DEFAULT_EXPIRES)
            : new BigInteger(parameter).min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
    if (asked != 0 && asked < minExpires) {
      Refusal brief = new Refusal(423, "a registration lasts at least " + minExpires + " s");
      throw refuse("too-brief", brief.with("Min-Expires", Long.toString(minExpires)));
    }
    return Math.min(asked, maxExpires);
  }

  private void checkOrder(Register request, Binding binding) {
    if (binding.callId().equals(request.callId()) && request.cseq() <= binding.cseq()) {
      throw refuse("out-of-order", new Refusal(500, "CSeq is not above that of the last REGISTER"));
    }
  }

  private static boolean isSameLogin(User before, @Nullable User after) {
    return after != null && after.logsInLike(before);
  }

  private RefusedException refuse(String what, Refusal refusal) {
    meters.counter("tenfour.registration." + what).increment();
    return refusal.exception();
  }
}
