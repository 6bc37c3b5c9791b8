package org.tenfour.intersd;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.tenfour.call.Notice;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.Partner;
import org.tenfour.directory.User;
import org.tenfour.participating.Handsets;
import org.tenfour.participating.Messenger;
import org.tenfour.participating.RadioHome;
import org.tenfour.refusal.Refusal;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.remote.PartnerMessenger;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.McpttParam;

/**
 * Routes Interworking Security Data (TS 29.379 14.1). Only a radio link needs it read, so a handset
 * or a partner gets the octets as they came. Each result completes when the other end has them.
 */
@Singleton
public final class SecurityMessages {
  /** No handset can so fill a gateway's connection. */
  private static final int PER_MINUTE = 60;

  private static final long MINUTE = Duration.ofMinutes(1).toNanos();

  private record Window(long start, int sent) {}

  private final Map<McpttId, Window> windows = new ConcurrentHashMap<>();
  private final Scheduler clock;
  private final Directory directory;
  private final Registrar registrar;
  private final Handsets handsets;
  private final Messenger messenger;
  private final PartnerMessenger partners;
  private final RadioHome radios;

  @Inject
  SecurityMessages(
      Directory directory,
      Registrar registrar,
      Handsets handsets,
      Messenger messenger,
      PartnerMessenger partners,
      RadioHome radios,
      Scheduler clock) {
    this.clock = clock;
    this.directory = directory;
    this.registrar = registrar;
    this.handsets = handsets;
    this.messenger = messenger;
    this.partners = partners;
    this.radios = radios;
  }

  /** A partner's user is taken to be a radio, since only the partner knows. */
  public CompletionStage<Void> fromHandset(McpttId from, McpttId to, Part data) {
    charge(from);
    Notice notice = addressed(Optional.of(from), to, data);
    Optional<Partner> home = directory.view().homeOf(to);
    if (home.isPresent()) {
      return partners.toUser(home.get(), notice);
    }
    if (radios.clientsOf(to).isEmpty()) {
      throw new Refusal(404, "no radio link homes the user").exception();
    }
    return radios.deliver(Optional.of(from), to, InterSdMessage.read(data.bytes()));
  }

  /** 14.1.1. */
  public CompletionStage<Void> fromRadio(McpttId from, McpttId to, InterSdMessage message) {
    Notice notice = addressed(Optional.of(from), to, message.toPart());
    Optional<Partner> home = directory.view().homeOf(to);
    return home.isPresent() ? partners.toUser(home.get(), notice) : toHandsets(to, notice);
  }

  /** 14.1.2, or the other end of 14.1.1, which need not name a sender. */
  public CompletionStage<Void> fromPartner(Optional<McpttId> from, McpttId to, Part data) {
    if (directory.view().homeOf(to).isPresent()) {
      throw new Refusal(404, "the user is not served here").exception();
    }
    Notice notice = addressed(from, to, data);
    return radios.clientsOf(to).isEmpty()
        ? toHandsets(to, notice)
        : radios.deliver(from, to, InterSdMessage.read(data.bytes()));
  }

  void onUserChanged(@Observes DirectoryChanged.UserChanged change) {
    User before = change.before();
    if (before != null && change.after() == null) {
      windows.remove(before.id());
    }
  }

  private void charge(McpttId sender) {
    Window window =
        windows.merge(
            sender,
            new Window(clock.nanos(), 1),
            (old, fresh) ->
                fresh.start() - old.start() < MINUTE
                    ? new Window(old.start(), old.sent() + 1)
                    : fresh);
    if (window.sent() > PER_MINUTE) {
      throw new Refusal(486, "more than " + PER_MINUTE + " security data messages a minute")
          .with("Retry-After", "60")
          .exception();
    }
  }

  private CompletionStage<Void> toHandsets(McpttId user, Notice notice) {
    List<Binding> clients =
        registrar.bindings(user).stream().filter(handsets::isReachable).toList();
    if (clients.isEmpty()) {
      throw new Refusal(404, "the user is not registered").exception();
    }
    CompletableFuture<Void> outcome = new CompletableFuture<>();
    AtomicInteger silent = new AtomicInteger();
    for (Binding client : clients) {
      messenger
          .send(client, notice.body())
          .thenAccept(
              answered -> {
                if (answered) {
                  outcome.complete(null);
                } else if (silent.incrementAndGet() == clients.size()) {
                  outcome.completeExceptionally(
                      new Refusal(480, "the user's client does not answer").exception());
                }
              });
    }
    return outcome;
  }

  private static Notice addressed(Optional<McpttId> from, McpttId to, Part data) {
    InterSdMessage.requireSize(data.bytes().length);
    Notice notice = Notice.EMPTY.with(McpttParam.REQUEST_URI, to.uri()).with(data);
    return from.map(sender -> notice.with(McpttParam.CALLING_USER_ID, sender)).orElse(notice);
  }
}
