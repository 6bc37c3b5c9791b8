package org.tenfour.client;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.audio.AmrWb;
import org.tenfour.client.sip.NettyLink;
import org.tenfour.client.sip.SipLink;
import org.tenfour.client.sip.TlsTrust;
import org.tenfour.client.sip.UserAgent;
import org.tenfour.time.LoopScheduler;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.sip.Transport;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.LocationPoint;

/**
 * An MCPTT client.
 *
 * <pre>{@code
 * ClientOptions options = ClientOptions.forUser("alice").password(password).build();
 * try (McpttClient client = new McpttClient(options, System.out::println)) {
 *   client.register().join();
 *   client.affiliate(options.group("fire-1")).join();
 *   client.callAndPress(options.group("fire-1")).say(WavReader.read(file)).join();
 * }
 * }</pre>
 *
 * <p>Any thread may use it. Futures fail with a {@link ClientException}. All the clients in a
 * process share one thread for each core; the listener, and whatever is chained to a future, runs
 * on one of those and must not block.
 */
public final class McpttClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(McpttClient.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);
  private static final EventLoopGroup LOOPS =
      new MultiThreadIoEventLoopGroup(
          Runtime.getRuntime().availableProcessors(),
          new DefaultThreadFactory("client", true),
          NioIoHandler.newFactory());

  private final ClientOptions options;
  private final Consumer<ClientEvent> listener;
  private final EventLoop loop = LOOPS.next();
  private final Scheduler clock;
  private final CallBacks callBacks = new CallBacks();
  private volatile @Nullable Service service;
  private volatile Optional<Microphone> microphone = Optional.empty();
  private Optional<LocationPoint> position = Optional.empty();
  private @Nullable CompletableFuture<Void> registering;
  private @Nullable CompletableFuture<Void> closing;

  /** Loads the codec. Nothing is sent before {@link #register}. */
  public McpttClient(ClientOptions options, Consumer<ClientEvent> listener) {
    this(options, listener, LoopScheduler::new);
  }

  McpttClient(
      ClientOptions options, Consumer<ClientEvent> listener, Function<EventLoop, Scheduler> clock) {
    this.options = options;
    this.listener = listener;
    this.clock = clock.apply(loop);
    AmrWb.best();
  }

  /**
   * Connects, registers, publishes the answer mode and learns this client ID's affiliations. The
   * registration is then kept fresh. Call it again after a failure or a {@link
   * ClientEvent.Disconnected}.
   */
  public CompletableFuture<Void> register() {
    InetSocketAddress server = options.server();
    SSLEngine tls;
    try {
      tls =
          options.transport() == Transport.TLS
              ? TlsTrust.engine(
                  server.getHostString(), server.getPort(), options.trustedCertificates())
              : null;
    } catch (IOException e) {
      return CompletableFuture.failedFuture(Futures.cause(e));
    }
    return Futures.on(loop, () -> connect(tls));
  }

  /** Adds groups. Fails unless the server grants them all; those that it does grant stay. */
  public CompletableFuture<Void> affiliate(GroupId... groups) {
    List<GroupId> added = List.of(groups);
    return Futures.on(loop, () -> service().affiliations.change(added, List.of()));
  }

  public CompletableFuture<Void> deaffiliate(GroupId... groups) {
    List<GroupId> removed = List.of(groups);
    return Futures.on(loop, () -> service().affiliations.change(List.of(), removed));
  }

  /**
   * Calls a prearranged group, or joins its call in progress.
   *
   * @throws ClientException when the client is not registered
   */
  public Call call(GroupId group) {
    return call(group, CallOptions.PREARRANGED);
  }

  /** Like {@link #call}, with a request for the floor in the INVITE, which saves a round trip. */
  public Call callAndPress(GroupId group) {
    return call(group, CallOptions.PREARRANGED.pressing());
  }

  /**
   * Makes any kind of group call. Every call of a user who is in an emergency is an emergency call.
   */
  public Call call(GroupId group, CallOptions kind) {
    return service().calls.dial(group, kind);
  }

  /**
   * Makes a private or a first-to-answer call. It is an emergency call if the user is in an
   * emergency.
   *
   * @throws ClientException when the client is not registered
   */
  public PrivateCall call(PrivateCallOptions options) {
    return service().calls.dial(options);
  }

  /** Remotely initiated ambient listening: the user hears what the other's client picks up. */
  public PrivateCall listenTo(McpttId user) {
    return service().calls.dial(user, AmbientListening.REMOTE_INIT);
  }

  /**
   * Locally initiated ambient listening. The call raises no event.
   *
   * @throws ClientException when the client has no microphone
   */
  public PrivateCall beListenedToBy(McpttId user) {
    return service().calls.dial(user, AmbientListening.LOCAL_INIT);
  }

  /**
   * Lets this client be listened to from now on, by whomever the server allows and with no event to
   * say so. Without a microphone it refuses such calls.
   */
  public void useMicrophone(Microphone source) {
    microphone = Optional.of(source);
  }

  /**
   * Raises an emergency alert, with the position if there is one. Completes when it is confirmed.
   */
  public CompletableFuture<Void> alert(GroupId group) {
    return Futures.on(loop, () -> service().alerts.raise(group));
  }

  /**
   * Works with or without a call on the group. Fails unless the server cancels all that was asked.
   */
  public CompletableFuture<Void> cancel(GroupId group, Cancellation what) {
    return Futures.on(loop, () -> service().cancel(group, what));
  }

  /** Activates a functional alias, or returns to one. Calls, talk and alerts then bear it. */
  public CompletableFuture<Void> activate(AliasId alias) {
    return Futures.on(loop, () -> service().aliases.activate(alias, false));
  }

  /** Like {@link #activate}, and displaces a holder if the alias has no room. */
  public CompletableFuture<Void> takeOver(AliasId alias) {
    return Futures.on(loop, () -> service().aliases.activate(alias, true));
  }

  public CompletableFuture<Void> deactivate(AliasId alias) {
    return Futures.on(loop, () -> service().aliases.deactivate(alias));
  }

  /**
   * Sets the user's position, also before {@link #register}. It goes with alerts, emergency calls
   * and floor requests, and is reported when the server wants it.
   */
  public CompletableFuture<Void> locate(LocationPoint point) {
    return Futures.on(
        loop,
        () -> {
          position = Optional.of(point);
          Optional.ofNullable(service).ifPresent(current -> current.location.moved());
          return Futures.done();
        });
  }

  /** Asks for {@link ClientEvent.GroupChanged}, and completes with the first. */
  public CompletableFuture<Void> watch(GroupId group) {
    return Futures.on(loop, () -> service().watches.watch(group));
  }

  public CompletableFuture<Void> unwatch(GroupId group) {
    return Futures.on(loop, () -> service().watches.unwatch(group));
  }

  /**
   * Has another user's client call a group. Completes when that client reports the call to be up.
   *
   * @param notify whether that user is to be told who asked
   */
  public CompletableFuture<Void> callRemotely(McpttId user, GroupId group, boolean notify) {
    return Futures.on(loop, () -> service().remoteCalls.ask(user, group, notify));
  }

  /** Call-back, remotely initiated private calls, transfer and forwarding. */
  public PrivateCallServices services() {
    return new PrivateCallServices(loop, this::service, callBacks);
  }

  /** Sends a radio, or its system's key management, an Interworking Security Data message. */
  public CompletableFuture<Void> sendSecurityData(McpttId to, InterSdMessage message) {
    return Futures.on(loop, () -> service().sendSecurityData(to, message));
  }

  /**
   * Hangs up, gives up subscriptions, aliases, groups and settings, and de-registers. Alerts and
   * emergencies stand. Completes within five seconds, even when the server is silent, and never
   * fails.
   */
  public CompletableFuture<Void> closeAsync() {
    return Futures.on(
        loop,
        () -> {
          if (closing == null) {
            closing = service == null ? Futures.done() : end(service);
          }
          return closing;
        });
  }

  /** Waits for {@link #closeAsync}, so a listener must not call it. */
  @Override
  public void close() {
    if (loop.inEventLoop()) {
      throw new IllegalStateException("a listener must use closeAsync");
    }
    closeAsync().join();
  }

  private CompletableFuture<Void> connect(@Nullable SSLEngine tls) {
    requireOpen();
    if (registering == null || (registering.isDone() && (service == null || service.isStopped()))) {
      registering =
          NettyLink.open(loop, options.server(), options.transport(), tls).thenCompose(this::start);
    }
    return registering;
  }

  private CompletableFuture<Void> start(SipLink link) {
    if (closing != null) {
      link.close();
    }
    requireOpen();
    UserAgent agent = new UserAgent(link, clock, new DigestAuthenticator(options));
    Service started =
        new Service(
            new Line(options, loop, clock, agent, link.local().getAddress(), this::tell),
            () -> position,
            () -> microphone);
    service = started;
    return started
        .start()
        .exceptionallyCompose(
            failure ->
                (closing == null ? end(started) : Futures.done())
                    .thenCompose(ended -> CompletableFuture.failedFuture(failure)));
  }

  private CompletableFuture<Void> end(Service ending) {
    ClientException closed = new ClientException("the client is closed");
    CompletableFuture<Void> ended = Futures.settled(ending.end());
    Timer impatience = clock.after(CLOSE_TIMEOUT, () -> ended.complete(null));
    // A lost link ends the wait from within stop, which must finish first.
    return ended.thenRunAsync(
        () -> {
          impatience.cancel();
          ending.stop(closed);
        },
        loop);
  }

  private void requireOpen() {
    if (closing != null) {
      throw new ClientException("the client is closed");
    }
  }

  private Service service() {
    Service current = service;
    if (current == null || current.isStopped()) {
      throw new ClientException("the client is not registered");
    }
    return current;
  }

  private void tell(ClientEvent event) {
    callBacks.follow(event);
    try {
      listener.accept(event);
    } catch (RuntimeException e) {
      LOG.error("The listener failed", e);
    }
  }
}
