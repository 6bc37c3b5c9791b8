package org.tenfour.container.transport;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.MessageProcessorFactory;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.tenfour.capture.Capture;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.tls.MutualTls;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** Makes the stack's listeners, and holds what they share. */
public final class SipTransport implements MessageProcessorFactory, AutoCloseable {
  /** Stands for the connection of a dialled flow, which is the same flow after each redial. */
  private static final long DIALLED = -1;

  private final SIPTransactionStack stack;
  private final Settings settings;
  private final Scheduler scheduler;
  private final MutualTls tls;
  private final Capture capture;
  private final MeterRegistry meters;
  private final Inbox inbox;
  private final Map<Transport, Listener> listeners = new ConcurrentHashMap<>();
  private final Map<Flow, Dialler> diallers = new ConcurrentHashMap<>();
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(
          Runtime.getRuntime().availableProcessors(),
          new DefaultThreadFactory("sip-io", true),
          NioIoHandler.newFactory());

  public SipTransport(
      SIPTransactionStack stack,
      Settings settings,
      Scheduler scheduler,
      MutualTls tls,
      Capture capture,
      MeterRegistry meters) {
    this.stack = stack;
    this.settings = settings;
    this.scheduler = scheduler;
    this.tls = tls;
    this.capture = capture;
    this.meters = meters;
    inbox = new Inbox(stack, meters, settings.get(Keys.DOMAIN));
    HeaderParsers.install();
  }

  @Override
  public MessageProcessor createMessageProcessor(
      SIPTransactionStack unused, InetAddress advertised, int port, String transport) {
    Transport kind = Transport.valueOf(transport.toUpperCase(Locale.ROOT));
    Listener listener =
        kind == Transport.UDP
            ? new DatagramListener(this, port)
            : new StreamListener(this, kind, port);
    if (listener instanceof StreamListener stream) {
      Gauge.builder("tenfour.sip.connections", stream::connectionCount)
          .tag("transport", kind.parameter())
          .register(meters);
    }
    listeners.put(kind, listener);
    return listener;
  }

  public Flow flowOf(SIPRequest received) {
    return ((PeerChannel) received.getMessageChannel()).flow();
  }

  public boolean isOpen(Flow flow) {
    return !flow.remote().getAddress().isAnyLocalAddress()
        && (flow.connection() == DIALLED || listener(flow).isOpen(flow));
  }

  public List<X509Certificate> certificatesOf(SIPRequest received) {
    return ((PeerChannel) received.getMessageChannel()).certificates();
  }

  public Flow flowTo(
      Transport kind, InetSocketAddress address, Predicate<List<X509Certificate>> trusted) {
    if (kind == Transport.UDP) {
      return new Flow(kind, address, 0);
    }
    Flow flow = new Flow(kind, address, DIALLED);
    diallers.computeIfAbsent(flow, key -> new Dialler(this, key, trusted));
    return flow;
  }

  public void hangUp(Flow dialled, String why) {
    Optional.ofNullable(diallers.get(dialled)).ifPresent(dialler -> dialler.hangUp(why));
  }

  Optional<Dialler> dialler(Transport kind, InetSocketAddress address) {
    return Optional.ofNullable(diallers.get(new Flow(kind, address, DIALLED)));
  }

  /** The Route entry that makes the stack choose this flow. */
  public String routeTo(Flow flow) {
    return route(flow.remote(), flow, "");
  }

  /** As above, on top of a route set that must leave as it is. */
  public String unsentRouteTo(Flow flow) {
    return route(flow.remote(), flow, ";" + PeerChannel.UNSENT_ROUTE);
  }

  /** The Record-Route entry that brings a peer's requests back on this flow. */
  public String routeFrom(Flow flow) {
    return route(listener(flow).local(), flow, ";" + MessageReader.OWN_ROUTE);
  }

  private static String route(InetSocketAddress address, Flow flow, String more) {
    return "<sip:"
        + NetUtil.toSocketAddressString(literal(address.getAddress()), address.getPort())
        + ";transport="
        + flow.transport().parameter()
        + ";lr"
        + more
        + ">";
  }

  private Listener listener(Flow flow) {
    return Objects.requireNonNull(listeners.get(flow.transport()));
  }

  static String literal(InetAddress address) {
    return NetUtil.toAddressString(address);
  }

  SIPTransactionStack stack() {
    return stack;
  }

  InetAddress advertised() {
    return settings.advertised();
  }

  InetAddress bindAddress() {
    return settings.get(Keys.BIND);
  }

  Scheduler scheduler() {
    return scheduler;
  }

  MutualTls tls() {
    return tls;
  }

  Capture capture() {
    return capture;
  }

  Inbox inbox() {
    return inbox;
  }

  EventLoopGroup loops() {
    return loops;
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    inbox.close();
  }
}
