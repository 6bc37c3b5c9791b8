package org.tenfour.radio;

import io.netty.channel.EventLoop;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.tenfour.call.Party;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.User;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.link.Talker;
import org.tenfour.refusal.RefusedException;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.xml.LocationPoint;

/** What all parts of one running link share. They run on its loop, and nowhere else. */
record Post(
    RadioLink config,
    Roles roles,
    EventLoop loop,
    Scheduler clock,
    Consumer<Fault> faults,
    Consumer<Signal> gateway) {
  McpttId linkUser() {
    return config.user().id();
  }

  Party partyOf(McpttId user) {
    return new Party(user, config.clientOf(user));
  }

  /** A radio that is not listed acts as the link. */
  McpttId userOf(Origin origin) {
    return origin.unit().map(config.units()::get).orElse(config.user()).id();
  }

  boolean isAffiliated(McpttId user, GroupId group) {
    Set<ClientId> clients = roles.affiliations.clientsOf(user, group);
    // A client ID is a hash, too dear to make for each of 10,000 radios on the loop.
    return !clients.isEmpty() && clients.contains(config.clientOf(user));
  }

  /** Whether this is known to be a person at one of this server's handsets. */
  boolean isHandset(Optional<McpttId> user) {
    DirectoryView view = roles.directory.view();
    return user.filter(id -> view.user(id).isPresent() && view.linksOf(id).isEmpty()).isPresent();
  }

  Optional<LocationPoint> positionOf(McpttId user) {
    return roles.locations.of(user).flatMap(position -> position.place().point());
  }

  /** Brings the outcome of another role's work, or its refusal at once, to the loop. */
  <T> CompletableFuture<T> await(Supplier<CompletionStage<T>> work) {
    try {
      return work.get().whenCompleteAsync((result, failure) -> {}, loop).toCompletableFuture();
    } catch (RefusedException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /** Ignored once the server has stopped. */
  void execute(Runnable task) {
    if (!loop.isShuttingDown()) {
      loop.execute(task);
    }
  }

  /** How radios are shown a user: by the number that this link gives it, else another link. */
  Talker shown(Optional<McpttId> user) {
    if (user.isEmpty()) {
      return new Talker(user, config.unit(), "");
    }
    DirectoryView view = roles.directory.view();
    Optional<UnitId> unit =
        Stream.concat(
                Stream.of(config.handsets(), config.units()),
                view.linksOf(user.get()).stream().map(RadioLink::units))
            .flatMap(numbers -> numbers.entrySet().stream())
            .filter(entry -> entry.getValue().id().equals(user.get()))
            .map(Map.Entry::getKey)
            .findFirst();
    return new Talker(
        user,
        unit.or(config::unit),
        view.user(user.get())
            .map(User::displayName)
            .orElse(user.get().uri().replaceAll("^\\w+:|@.*$", "")));
  }
}
