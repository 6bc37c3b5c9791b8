package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Lab;
import org.tenfour.outside.Crew.Fate;

/** Nothing is left of 1,000 calls, a third of which are cancelled or abandoned. */
@EnabledOnOs(OS.LINUX)
class ChurnIT {
  private static final int CALLS = 1000;
  private static final int AT_ONCE = 6;
  private static final List<String> GAUGES =
      List.of(
          "sip_sessions",
          "sip_dialogs",
          "sip_transactions",
          "media_sessions",
          "media_legs",
          "media_ports");

  private final ServerProcess server =
      ServerProcess.started("floor.t4=6s", "call.answer-timeout=10s");
  private final Lab lab = Servers.labOf(server);
  private final ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);

  /** They stay connected to the end, so that no closing socket tidies up for the server. */
  private final Map<Integer, Crew> crews = new ConcurrentHashMap<>();

  @AfterEach
  void stop() {
    threads.shutdownNow();
    crews.values().forEach(Crew::close);
    server.close();
  }

  @Test
  void leavesNothingBehind() throws Exception {
    List<List<Fate>> shifts = shifts();
    inParallel(
        shifts.size(), i -> crews.put(i, new Crew(lab, "crew" + i, i % 2 == 0 ? "UDP" : "TCP")));
    long timers = lab.gauge("tenfour_timers");
    int sockets = udpSockets();
    assertThat(sockets).as("the SIP port is among the UDP sockets").isPositive();

    inParallel(shifts.size(), i -> shifts.get(i).forEach(crews.get(i)::call));

    assertThat(lab.gauge("tenfour_sip_dialogs")).isPositive();
    await()
        .atMost(Duration.ofSeconds(110))
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () -> {
              assertThat(server.rest().get("/api/v1/calls").json()).isEmpty();
              assertThat(leftovers()).isEmpty();
              assertThat(lab.gauge("tenfour_timers")).as("timers").isEqualTo(timers);
              assertThat(udpSockets()).as("UDP sockets").isLessThanOrEqualTo(sockets);
            });
    Servers.assertCleanLog(server);
  }

  /** The calls in a fixed random order, cut into what one crew can make in a row. */
  private static List<List<Fate>> shifts() {
    List<Fate> fates = new ArrayList<>();
    for (int i = 0; i < CALLS; i++) {
      fates.add(
          i % 3 == 0 ? Fate.values()[1 + i / 3 % (Fate.values().length - 1)] : Fate.COMPLETED);
    }
    Collections.shuffle(fates, new Random(104));
    List<List<Fate>> shifts = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < CALLS; i++) {
      if (fates.get(i).last || i == CALLS - 1) {
        shifts.add(fates.subList(start, i + 1));
        start = i + 1;
      }
    }
    return shifts;
  }

  private void inParallel(int count, IntConsumer task) throws Exception {
    List<Future<Object>> results =
        IntStream.range(0, count)
            .<Callable<Object>>mapToObj(i -> Executors.callable(() -> task.accept(i)))
            .map(threads::submit)
            .toList();
    for (Future<Object> result : results) {
      result.get();
    }
  }

  private Map<String, Long> leftovers() {
    Map<String, Long> values = new TreeMap<>();
    GAUGES.forEach(name -> values.put(name, lab.gauge("tenfour_" + name)));
    values.values().removeIf(value -> value == 0);
    return values;
  }

  /** By the kernel's word: the server's descriptors that the UDP tables list. */
  private int udpSockets() throws IOException {
    Path process = Path.of("/proc", Long.toString(serverPid()));
    Set<String> held = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
      descriptors.forEach(descriptor -> held.add(targetOf(descriptor)));
    }
    Set<String> udp = new HashSet<>();
    for (Path table : List.of(process.resolve("net/udp"), process.resolve("net/udp6"))) {
      if (Files.exists(table)) {
        Files.readAllLines(table)
            .forEach(row -> udp.add("socket:[" + row.strip().split(" +", -1)[9] + "]"));
      }
    }
    held.retainAll(udp);
    return held.size();
  }

  private static String targetOf(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString();
    } catch (NoSuchFileException e) {
      return "closed meanwhile";
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private long serverPid() {
    return ProcessHandle.current()
        .children()
        .filter(child -> child.info().commandLine().orElse("").contains(server.data().toString()))
        .findFirst()
        .orElseThrow()
        .pid();
  }
}
