package org.tenfour.cli.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.WavWriter;
import org.tenfour.cli.client.Recorder;
import org.tenfour.cli.serve.RunningServer;
import org.tenfour.cli.serve.StopSignal;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.McpttClient;
import org.tenfour.client.sip.Tokens;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.wire.id.GroupId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code tenfour demo}. */
@Command(
    name = "demo",
    description = "Start a server with sample users, narrate a call between them, and stay up.",
    sortOptions = false,
    sortSynopsis = false)
public final class DemoCommand implements Callable<Integer> {
  @ParentCommand Supplier<Path> webRoot;
  @Spec CommandSpec spec;

  @Option(names = "--record", paramLabel = "FILE.wav", description = "Keep what a listener heard.")
  @Nullable Path recording;

  @Option(names = "--exit", description = "Stop after the call.")
  boolean exit;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder (default: a temporary one).")
  @Nullable Path data;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting; may be repeated.")
  List<String> assignments = new ArrayList<>();

  @Option(
      names = "--capture",
      paramLabel = "FILE",
      description = "Write all SIP, floor and RTP packets to a pcap file.")
  @Nullable Path capture;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    // Beside the web root is the launcher's private folder, which it clears even after a kill.
    Path scratch = Files.createDirectory(webRoot.get().resolveSibling("demo"));
    String password = Tokens.next().substring(0, 12);
    Samples samples = new Samples(settings(scratch.resolve("data"), password), password);
    try (Recorder recorder = recording == null ? null : new Recorder(recording);
        RunningServer server = start(samples.settings(), out)) {
      samples.store(server.bean(StoredDirectory.class));
      server.announce(out);
      out.printf(
          "  Users   %s (password %s)%n  Groups  %s%n%n",
          String.join(", ", Samples.USERS), password, String.join(", ", Samples.GROUPS));
      out.flush();
      try (Scene scene = new Scene(samples, out, recorder == null ? event -> {} : recorder)) {
        scene.play();
      }
      if (recorder != null) {
        recorder.finish();
        out.printf("%nWhat dave heard is in %s%n", recording);
        out.flush();
      }
      if (!exit) {
        stayUp(samples, scratch.resolve("speech.wav"), out);
      }
    }
    return 0;
  }

  private RunningServer start(Settings settings, PrintWriter out) {
    out.println("Starting the server...");
    out.flush();
    return RunningServer.start(settings, webRoot.get());
  }

  private static void stayUp(Samples samples, Path speech, PrintWriter out) throws IOException {
    try (WavWriter file = new WavWriter(speech)) {
      file.write(Samples.speech("alice"));
    }
    ClientOptions options = samples.client("dave");
    try (McpttClient dave = new McpttClient(options, new Echo())) {
      dave.register().join();
      dave.affiliate(Samples.GROUPS.stream().map(options::group).toArray(GroupId[]::new)).join();
      StopSignal stop = StopSignal.install();
      out.println(new Suggestions(samples, speech).text());
      out.flush();
      stop.await();
    }
  }

  private Settings settings(Path temporaryData, String password) {
    List<String> given = new ArrayList<>(assignments);
    if (data != null) {
      given.add(Keys.DATA.key() + "=" + data);
    }
    if (capture != null) {
      given.add(Keys.CAPTURE.key() + "=" + capture);
    }
    return DemoSettings.of(given, System.getenv(), temporaryData, password);
  }
}
