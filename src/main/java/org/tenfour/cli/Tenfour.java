package org.tenfour.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.jar.Manifest;
import org.slf4j.LoggerFactory;
import org.tenfour.cli.bench.BenchCommand;
import org.tenfour.cli.client.ClientCommand;
import org.tenfour.cli.demo.DemoCommand;
import org.tenfour.cli.radio.RadioCommand;
import org.tenfour.cli.serve.ServeCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The root command. Subcommands inherit --help, and fail by throwing an exception whose message
 * names the cause. One that needs the web root declares {@code @ParentCommand Supplier<Path>}.
 */
@Command(
    name = "tenfour",
    description = "A mission-critical push-to-talk (MCPTT) server and client.",
    versionProvider = Tenfour.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      ClientCommand.class,
      RadioCommand.class,
      BenchCommand.class
    })
public final class Tenfour implements Callable<Integer>, Supplier<Path> {
  private final Path webRoot;

  @Spec CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Tenfour(Path webRoot) {
    this.webRoot = webRoot;
  }

  /**
   * Runs one command.
   *
   * @param webRoot the unpacked WAR
   * @return the exit status: 0, 1 for a failure, 2 for a wrong command line
   */
  public static int run(Path webRoot, String... args) {
    return commandLine(webRoot).execute(args);
  }

  static CommandLine commandLine(Path webRoot) {
    return new CommandLine(new Tenfour(webRoot))
        .setExpandAtFiles(false) // a password may start with @
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((mistake, args) -> misused(mistake))
        .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, command));
  }

  /** The web root. Subcommands see it as a Supplier, so that their packages need not see this. */
  @Override
  public Path get() {
    return webRoot;
  }

  @Override
  public Integer call() {
    spec.commandLine().usage(spec.commandLine().getOut());
    return 0;
  }

  private static int misused(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    String cause = String.valueOf(mistake.getMessage());
    String advice = "see '" + command.getCommandSpec().qualifiedName() + " --help'";
    if (mistake instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      // Only the first word, and not its value: what follows may be a password.
      String word = unmatched.getUnmatched().get(0).replaceFirst("(?s)=.*", "=...");
      String kind = command.getSubcommands().isEmpty() ? "unexpected argument" : "unknown command";
      cause = (unmatched.isUnknownOption() ? "unknown option" : kind) + " '" + word + "'";
      List<String> near = unmatched.getSuggestions();
      advice = near.isEmpty() ? advice : "did you mean '" + near.get(0) + "'?";
    }
    report(command, cause + "; " + advice);
    return CommandLine.ExitCode.USAGE;
  }

  private static int failed(Exception failure, CommandLine command) {
    LoggerFactory.getLogger(Tenfour.class).debug("The command failed", failure);
    report(command, describe(failure));
    return CommandLine.ExitCode.SOFTWARE;
  }

  private static String describe(Throwable failure) {
    String message = failure.getMessage();
    Throwable cause = failure.getCause();
    if (cause != null && (message == null || message.equals(cause.toString()))) {
      return describe(cause);
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file: " + message;
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied: " + message;
    }
    return message == null ? failure.toString() : message;
  }

  private static void report(CommandLine command, String cause) {
    command.getErr().println("tenfour: " + cause.strip().replaceAll("\\s*\\p{Cntrl}\\s*", " "));
    command.getErr().flush();
  }

  /** Reads the version that the build wrote into the WAR's manifest. */
  static final class Version implements IVersionProvider {
    @Spec CommandSpec spec;

    @Override
    public String[] getVersion() throws IOException {
      Path manifest = ((Tenfour) spec.userObject()).webRoot.resolve("META-INF/MANIFEST.MF");
      try (InputStream in = Files.newInputStream(manifest)) {
        String version = new Manifest(in).getMainAttributes().getValue("Implementation-Version");
        return new String[] {"Tenfour " + Objects.requireNonNull(version, "version")};
      }
    }
  }
}
