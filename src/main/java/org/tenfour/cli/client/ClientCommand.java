package org.tenfour.cli.client;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.ClientEvent;
import org.tenfour.client.ClientException;
import org.tenfour.client.ClientOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code tenfour client}. */
@Command(
    name = "client",
    description = "A push-to-talk client, interactive or scripted.",
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    footer = Step.HELP)
public final class ClientCommand implements Callable<Integer> {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS ");

  @Spec CommandSpec spec;
  @Mixin ConnectionOptions connection = new ConnectionOptions();

  @Option(
      names = "--manual-answer",
      description =
          "Let calls ring until 'answer' or 'decline'. A script that declines implies it.")
  boolean manualAnswer;

  @Option(names = "--record", paramLabel = "FILE.wav", description = "Keep all that is heard.")
  @Nullable Path recording;

  @Option(
      names = "--script",
      paramLabel = "STEPS",
      description = "Run these steps and leave. Default: read steps from standard input.")
  @Nullable String script;

  /** A stalled terminal must not stall the client's loop. */
  private final ExecutorService printing = Executors.newSingleThreadExecutor();

  private volatile boolean interrupted;

  @Override
  public Integer call() throws IOException, InterruptedException {
    ClientOptions.Builder builder = connection.builder();
    List<Step> steps = script == null ? List.of() : Script.parse(script, builder.build());
    refuseToRecordOverSpeech();
    builder.manualAnswer(
        manualAnswer || steps.stream().anyMatch(step -> step.name().equals("decline")));
    connection.addSecrets(builder);
    ClientOptions options = builder.build();
    try (Recorder recorder = recording == null ? null : new Recorder(recording);
        Operator operator = new Operator(options, event -> show(event, recorder))) {
      Thread hook = new Thread(() -> leave(operator));
      Runtime.getRuntime().addShutdownHook(hook);
      operator.register();
      if (script == null) {
        converse(operator, options);
      } else {
        run(operator, steps);
      }
    } catch (ClientException e) {
      if (!interrupted) {
        throw e;
      }
    } finally {
      CompletableFuture.runAsync(printing::shutdown, printing).join();
    }
    return 0;
  }

  private void leave(Operator operator) {
    interrupted = true;
    operator.close();
  }

  private static void run(Operator operator, List<Step> steps) throws InterruptedException {
    for (Step step : steps) {
      step.action().run(operator);
    }
  }

  /** At a terminal a mistake is reported and the user goes on. From a pipe it ends the run. */
  private void converse(Operator operator, ClientOptions options)
      throws IOException, InterruptedException {
    boolean terminal = Terminal.find().isPresent();
    if (terminal) {
      print("Type steps, or 'help'. Ctrl-D leaves.");
    }
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      try {
        if (line.strip().equals("help")) {
          print(Step.HELP.replace("%n", "\n").strip());
        } else {
          run(operator, Script.parse(line, options));
        }
      } catch (ClientException | IllegalArgumentException e) {
        if (!terminal) {
          throw e;
        }
        print("failed: " + String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", " "));
      }
    }
  }

  private void refuseToRecordOverSpeech() throws IOException {
    if (script != null && recording != null && Files.exists(recording)) {
      for (List<String> words : Script.words(script)) {
        if (words.get(0).equalsIgnoreCase("say")
            && Files.isSameFile(recording, Step.file(words.subList(1, words.size())))) {
          throw new IllegalArgumentException(
              "--record would overwrite what 'say' plays: " + recording);
        }
      }
    }
  }

  private void show(ClientEvent event, @Nullable Recorder recorder) {
    if (recorder != null) {
      recorder.accept(event);
    }
    EventLines.of(event)
        .ifPresent(line -> print(TIME.format(LocalTime.now(ZoneId.systemDefault())) + line));
  }

  private void print(String line) {
    PrintWriter out = spec.commandLine().getOut();
    printing.execute(
        () -> {
          out.println(line);
          out.flush();
        });
  }
}
