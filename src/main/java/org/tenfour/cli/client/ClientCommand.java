package org.tenfour.cli.client;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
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
  @Spec CommandSpec spec;
  @Mixin ConnectionOptions connection = new ConnectionOptions();

  @Option(
      names = "--manual-answer",
      description =
          "Let calls ring until 'answer' or 'decline'. A script that declines implies it.")
  boolean manualAnswer;

  @Option(
      names = "--pre-established",
      description = "Keep a pre-established session, and make and take calls on it.")
  boolean preEstablished;

  @Option(names = "--record", paramLabel = "FILE.wav", description = "Keep all that is heard.")
  @Nullable Path recording;

  @Option(
      names = "--script",
      paramLabel = "STEPS",
      description = "Run these steps and leave. Default: read steps from standard input.")
  @Nullable String script;

  private volatile boolean interrupted;

  @Override
  public Integer call() throws IOException, InterruptedException {
    ClientOptions.Builder builder = connection.builder();
    List<Step> steps = script == null ? List.of() : Script.parse(script, builder.build());
    Script.refuseToRecordOverSpeech(script, recording);
    builder.manualAnswer(
        manualAnswer || steps.stream().anyMatch(step -> step.name().equals("decline")));
    builder.preEstablished(preEstablished);
    connection.addSecrets(builder);
    ClientOptions options = builder.build();
    try (Prompt prompt = new Prompt(spec.commandLine().getOut());
        Recorder recorder = recording == null ? null : new Recorder(recording);
        Operator operator = new Operator(options, event -> show(event, recorder, prompt))) {
      Thread hook = new Thread(() -> leave(operator));
      Runtime.getRuntime().addShutdownHook(hook);
      operator.register();
      if (script == null) {
        prompt.converse(Step.HELP, line -> run(operator, Script.parse(line, options)));
      } else {
        run(operator, steps);
      }
    } catch (ClientException e) {
      if (!interrupted) {
        throw e;
      }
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

  private static void show(ClientEvent event, @Nullable Recorder recorder, Prompt prompt) {
    if (recorder != null) {
      recorder.accept(event);
    }
    EventLines.of(event).ifPresent(prompt::event);
  }
}
