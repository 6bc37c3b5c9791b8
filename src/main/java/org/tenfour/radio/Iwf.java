package org.tenfour.radio;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.affiliation.AffiliationChanged;
import org.tenfour.audio.AmrWb;
import org.tenfour.call.Party;
import org.tenfour.container.spi.Started;
import org.tenfour.container.spi.Stopping;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.Group;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.User;
import org.tenfour.radio.link.LinkType;

/** Runs the directory's radio links, each on one event loop. */
@Singleton
public final class Iwf {
  private static final Logger LOG = LoggerFactory.getLogger(Iwf.class);

  /** A change to the directory is answered once it is in force, or after so long. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Roles roles;
  private final Sites sites;
  private final Instance<LinkType> types;

  /**
   * Apart from the media plane's, so that no codec delays another call. Null until it is needed.
   */
  private @Nullable EventLoopGroup loops;

  private boolean running;

  @Inject
  Iwf(Roles roles, Sites sites, Instance<LinkType> types) {
    this.roles = roles;
    this.sites = sites;
    this.types = types;
  }

  /** Waits for the link's loop. */
  public LinkStatus statusOf(String name) {
    Site site = sites.byName.get(name);
    return site == null
        ? new LinkStatus(Optional.of("not running"), List.of(), Map.of())
        : CompletableFuture.supplyAsync(site::status, site.post.loop()).join();
  }

  synchronized void onStarted(@Observes Started started) {
    running = true;
    await(roles.directory.view().radioLinks().stream().map(link -> replace(link.name(), link)));
  }

  /** Goes before the SIP side stops, so that partners are told. */
  synchronized void onStopping(@Observes @Priority(1) Stopping stopping) {
    running = false;
    await(
        sites.byName.values().stream()
            .map(site -> CompletableFuture.runAsync(site::close, site.post.loop())));
    sites.byName.clear();
  }

  @PreDestroy
  synchronized void stopLoops() {
    if (loops != null) {
      loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
  }

  synchronized void onLinkChanged(@Observes DirectoryChanged.RadioLinkChanged change) {
    RadioLink link = change.after() == null ? change.before() : change.after();
    if (running && link != null && !link.equals(change.after() == null ? null : change.before())) {
      await(Stream.of(replace(link.name(), change.after())));
    }
  }

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    Group group = change.after();
    review(link -> group != null && link.groups().contains(group.id()));
  }

  void onUserChanged(@Observes DirectoryChanged.UserChanged change) {
    User user = change.after() == null ? change.before() : change.after();
    review(link -> user != null && link.user().id().equals(user.id()));
  }

  void onPartnerChanged(@Observes DirectoryChanged.PartnerChanged change) {
    review(link -> true);
  }

  void onAffiliationChanged(@Observes AffiliationChanged change) {
    sites
        .serving(change.user(), Set.of(Party.ANY_CLIENT))
        .forEach(site -> site.post.execute(site::joinCalls));
  }

  /** A site whose entry has changed is about to be replaced, and is left alone. */
  private void review(Predicate<RadioLink> concerned) {
    List<RadioLink> current = roles.directory.view().radioLinks();
    await(
        sites.byName.values().stream()
            .filter(
                site -> concerned.test(site.post.config()) && current.contains(site.post.config()))
            .map(
                site ->
                    CompletableFuture.completedFuture(site)
                        .thenComposeAsync(Site::review, site.post.loop())));
  }

  private CompletableFuture<Void> replace(String name, @Nullable RadioLink config) {
    Site old = sites.byName.get(name);
    if (config == null) {
      sites.byName.remove(name);
      return old == null
          ? CompletableFuture.completedFuture(null)
          : CompletableFuture.runAsync(old::close, old.post.loop())
              .thenComposeAsync(closed -> old.deaffiliate(), old.post.loop());
    }
    // A codec that loads at the first burst would hold that up.
    AmrWb.best().encoder(AmrWb.HIGHEST_MODE).close();
    List<LinkType> known = types.stream().toList();
    Site site = new Site(config, roles, old == null ? loops().next() : old.post.loop());
    return CompletableFuture.runAsync(
            () -> {
              Optional.ofNullable(old).ifPresent(Site::close);
              site.open(known, old);
              sites.byName.put(name, site);
            },
            site.post.loop())
        .thenCompose(opened -> site.started);
  }

  private EventLoopGroup loops() {
    if (loops == null) {
      loops =
          new MultiThreadIoEventLoopGroup(
              Runtime.getRuntime().availableProcessors(),
              new DefaultThreadFactory("radio", true),
              NioIoHandler.newFactory());
    }
    return loops;
  }

  private static void await(Stream<CompletableFuture<Void>> work) {
    try {
      CompletableFuture.allOf(work.toArray(CompletableFuture<?>[]::new))
          .get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      LOG.warn("A radio link has not caught up with a change: {}", e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
