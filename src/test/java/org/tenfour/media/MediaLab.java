package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.ThreadMXBean;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.tenfour.Outside;
import org.tenfour.capture.Captures;
import org.tenfour.capture.OpenCapture;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorLab;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.FloorStatus;
import org.tenfour.media.adapter.MediaDeployment;
import org.tenfour.media.relay.MediaEnvironment;
import org.tenfour.media.socket.MediaLoops;
import org.tenfour.settings.Settings;
import org.tenfour.time.ManualScheduler;

/** The deployed adapter with one open call, on loopback and on a clock that stands still. */
final class MediaLab implements MediaListener, AutoCloseable {
  /** Kept here, because java.util.logging forgets the level of a logger that nobody holds. */
  private static final Logger GERONIMO = Logger.getLogger("org.apache.geronimo");

  /** Logs the refusals that it also throws, and that the tests provoke. */
  private static final Logger REFUSALS =
      Logger.getLogger("org.apache.geronimo.connector.outbound.MCFConnectionInterceptor");

  static {
    REFUSALS.setLevel(Level.OFF);
    GERONIMO.setLevel(Level.WARNING);
  }

  final ManualScheduler clock = new ManualScheduler();
  final MeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  final AtomicInteger inactivities = new AtomicInteger();
  final AtomicInteger uplinksLost = new AtomicInteger();
  final InetAddress host;
  final MediaDeployment deployment;
  final MediaSession session;
  volatile FloorStatus status = FloorStatus.IDLE;
  volatile Thread loop;

  private final OpenCapture capture;
  private final List<Handset> handsets = new ArrayList<>();

  MediaLab(boolean epoll) throws Exception {
    this(epoll, Map.of(), Optional.empty());
  }

  MediaLab(boolean epoll, Map<String, String> given, Optional<Path> pcap) throws Exception {
    this(epoll, given, pcap, FloorRules.NORMAL);
  }

  MediaLab(boolean epoll, Map<String, String> given, Optional<Path> pcap, FloorRules rules)
      throws Exception {
    Outside.require(!epoll || MediaLoops.epollAvailable(), "epoll is not available");
    Map<String, String> values = new HashMap<>(Map.of("media.ports", "30000-31999"));
    values.putAll(given);
    Settings settings = new Settings(values);
    host = settings.advertised();
    capture = Captures.open(pcap);
    deployment =
        new MediaDeployment(
            new MediaEnvironment(settings, clock, meters, capture),
            Map.of("Epoll", Boolean.toString(epoll), "Loops", "1"));
    session = deployment.connections().open(rules, this);
  }

  @Override
  public void inactive() {
    inactivities.incrementAndGet();
  }

  @Override
  public void floorChanged(FloorStatus changed) {
    status = changed;
  }

  @Override
  public void uplinkLost() {
    uplinksLost.incrementAndGet();
  }

  /** One that has a leg and has not joined. */
  Handset handset(String name, boolean ownPorts) throws Exception {
    return handset(name, host, session.addLeg(ownPorts));
  }

  /** One that sends to the ports of this leg, whoever's it is. */
  Handset handset(String name, InetAddress at, MediaLeg leg) throws IOException {
    Handset handset = new Handset(name, at, host);
    handset.leg = leg;
    handsets.add(handset);
    return handset;
  }

  Handset handset(String name, InetAddress at, LocalMedia ports) throws IOException {
    Handset handset = new Handset(name, at, host);
    handset.ports = ports;
    handsets.add(handset);
    return handset;
  }

  Handset joined(String name, FloorEntry entry) throws Exception {
    Handset handset = handset(name, false);
    join(handset, handset.remote(), entry);
    return handset;
  }

  void join(Handset handset, RemoteMedia remote, FloorEntry entry) throws Exception {
    CompletableFuture<Thread> joined = new CompletableFuture<>();
    handset.leg.join(
        remote,
        FloorLab.member(handset.name),
        entry,
        outcome -> joined.complete(Thread.currentThread()));
    loop = joined.get(20, TimeUnit.SECONDS);
  }

  /** Returns when the loop has done all that it was asked before. */
  void settle() throws Exception {
    Handset nobody = handset("nobody", false);
    nobody.leg.close();
    join(nobody, nobody.remote(), FloorEntry.INVITED);
  }

  void pass(long millis) throws Exception {
    settle();
    clock.advance(Duration.ofMillis(millis));
    settle();
  }

  /** Sends a packet with this number, and waits until it has arrived. */
  interface Crossing {
    void packet(int sequence) throws IOException;
  }

  void assertNoAllocation(Crossing crossing) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = -1;
    // The JVM allocates on the loop while it loads and compiles the path, and then no more.
    for (int round = 0; round < 40 && bytes != 0; round++) {
      long before = threads.getThreadAllocatedBytes(loop.getId());
      for (int sequence = 0; sequence < 1000; sequence++) {
        crossing.packet(1000 * round + sequence);
      }
      bytes = threads.getThreadAllocatedBytes(loop.getId()) - before;
    }
    assertThat(bytes).isZero();
  }

  double count(String name) {
    return meters.get("tenfour.media." + name).counter().count();
  }

  void awaitCount(String name, int expected) {
    awaitValue(() -> count(name), expected);
  }

  void awaitDropped(String reason, int expected) {
    awaitValue(
        meters.get("tenfour.media.dropped").tag("reason", reason).counter()::count, expected);
  }

  void awaitGauge(String name, int expected) {
    awaitValue(meters.get("tenfour.media." + name).gauge()::value, expected);
  }

  private static void awaitValue(DoubleSupplier value, int expected) {
    await()
        .pollInterval(Duration.ofMillis(2))
        .untilAsserted(() -> assertThat(value.getAsDouble()).isEqualTo(expected));
  }

  /** Ends the call, and checks that it leaves nothing behind. */
  @Override
  public void close() {
    try {
      session.close();
      List.of("sessions", "bridges", "legs", "ports").forEach(gauge -> awaitGauge(gauge, 0));
      assertThat(clock.pending()).isZero();
    } finally {
      deployment.undeploy();
      capture.close();
      handsets.forEach(Handset::close);
    }
  }
}
