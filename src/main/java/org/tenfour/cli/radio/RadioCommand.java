package org.tenfour.cli.radio;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tenfour.cli.client.Prompt;
import org.tenfour.cli.client.Recorder;
import org.tenfour.cli.client.Script;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code tenfour radio}. */
@Command(
    name = "radio",
    description = "A simulated radio on a USRP or WebSocket link, interactive or scripted.",
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    footer = RadioStep.HELP)
public final class RadioCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin LinkOptions link = new LinkOptions();

  @Option(names = "--record", paramLabel = "FILE.wav", description = "Keep all that is heard.")
  @Nullable Path recording;

  @Option(
      names = "--script",
      paramLabel = "STEPS",
      description = "Run these steps and leave. Default: read steps from standard input.")
  @Nullable String script;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<RadioStep> steps = script == null ? List.of() : parse(script);
    Script.refuseToRecordOverSpeech(script, recording);
    try (Prompt prompt = new Prompt(spec.commandLine().getOut());
        Recorder recorder = recording == null ? null : new Recorder(recording);
        Radio radio = link.open(new Receiver(prompt::event, recorder))) {
      if (script == null) {
        prompt.converse(RadioStep.HELP, line -> run(radio, parse(line)));
      } else {
        run(radio, steps);
      }
    }
    return 0;
  }

  private List<RadioStep> parse(String text) {
    return Script.parse(text, words -> RadioStep.of(words, link.webSocket != null));
  }

  private static void run(Radio radio, List<RadioStep> steps) throws InterruptedException {
    for (RadioStep step : steps) {
      step.run(radio);
    }
  }
}
