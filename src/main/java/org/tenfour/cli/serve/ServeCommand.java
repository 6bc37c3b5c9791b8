package org.tenfour.cli.serve;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsSources;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** tenfour serve. */
@Command(
    name = "serve",
    description = "Run the server until SIGTERM or Ctrl-C.",
    sortOptions = false,
    sortSynopsis = false,
    footer = {
      "",
      "--set wins over the environment (TENFOUR_SIP_PORT), and that over the file.",
      "docs/configuration.md lists the settings."
    })
public final class ServeCommand implements Callable<Integer> {
  @ParentCommand Supplier<Path> webRoot;
  @Spec CommandSpec spec;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder (default: tenfour-data).")
  @Nullable Path data;

  @Option(names = "--config", paramLabel = "FILE", description = "A file of KEY=VALUE lines.")
  @Nullable Path config;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting; may be repeated.")
  List<String> assignments = new ArrayList<>();

  @Option(
      names = "--capture",
      paramLabel = "FILE",
      description = "Write all SIP, floor and RTP packets to a pcap file.")
  @Nullable Path capture;

  @Override
  public Integer call() {
    Settings settings = settings();
    // Installed first, so that a signal during the start also ends in an orderly stop.
    StopSignal stop = StopSignal.install();
    try (RunningServer server = RunningServer.start(settings, webRoot.get())) {
      server.announce(spec.commandLine().getOut());
      stop.await();
    }
    return 0;
  }

  private Settings settings() {
    List<String> given = new ArrayList<>(assignments);
    if (data != null) {
      given.add(Keys.DATA.key() + "=" + data);
    }
    if (capture != null) {
      given.add(Keys.CAPTURE.key() + "=" + capture);
    }
    return SettingsSources.load(given, System.getenv(), Optional.ofNullable(config));
  }
}
