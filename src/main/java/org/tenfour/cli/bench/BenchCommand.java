package org.tenfour.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code tenfour bench}. */
@Command(
    name = "bench",
    description = "Start a temporary server on loopback, and measure it.",
    sortOptions = false,
    footer = {"", "docs/benchmarks.md explains the figures."})
public final class BenchCommand implements Callable<Integer> {
  private static final List<Measure> MEASURES = List.of(new RadioDelay());
  private static final int MAX_ROUNDS = 200;
  private static final int INTERRUPTED = 130;

  @ParentCommand Supplier<Path> webRoot;
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "MEASURE",
      description = {
        "What to measure (default: everything).",
        "radio-delay: the delay between a radio link and a handset."
      })
  List<String> names = new ArrayList<>();

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "How often to repeat each measure (default: ${DEFAULT-VALUE}).")
  int rounds = 20;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Measure> chosen = names.isEmpty() ? MEASURES : names.stream().map(this::named).toList();
    if (rounds < 1 || rounds > MAX_ROUNDS) {
      throw new ParameterException(spec.commandLine(), "--rounds is 1 to " + MAX_ROUNDS);
    }
    PrintWriter out = new PrintWriter(spec.commandLine().getOut(), true);
    out.printf(
        "%s %s, %d processors, Java %s%n",
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        Runtime.version());
    for (Measure measure : chosen) {
      out.printf("%n%s: starting a server...%n", measure.name());
      // Beside the web root is the launcher's private folder, which it clears even after a kill.
      BenchServer server = new BenchServer(webRoot.get().resolveSibling("bench"));
      try (server) {
        server.start();
        measure.run(server, rounds, out);
      } catch (IOException | RuntimeException e) {
        if (server.wasInterrupted()) {
          return INTERRUPTED;
        }
        throw e;
      }
    }
    return 0;
  }

  private Measure named(String name) {
    List<String> known = MEASURES.stream().map(Measure::name).toList();
    if (!known.contains(name)) {
      throw new ParameterException(
          spec.commandLine(),
          "unknown measure '" + name + "': expected " + String.join(", ", known));
    }
    return MEASURES.get(known.indexOf(name));
  }
}
