package org.tenfour.cli.demo;

import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.tenfour.audio.AmrWb;
import org.tenfour.client.Call;
import org.tenfour.client.ClientEvent;

/** Listens to a client, and says each burst back, so that one person alone can try a call. */
final class Echo implements Consumer<ClientEvent> {
  /** Under the default limit on talking. */
  private static final int MAX_SAMPLES = 25 * AmrWb.SAMPLE_RATE;

  private record Talker(Call call, int source) {}

  private final Map<Talker, ShortBuffer> bursts = new HashMap<>();

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // the talker may have left, or wants the floor back
  public void accept(ClientEvent event) {
    if (event instanceof ClientEvent.Speech speech) {
      ShortBuffer burst =
          bursts.computeIfAbsent(
              new Talker(speech.call(), speech.source()),
              talker -> ShortBuffer.allocate(MAX_SAMPLES));
      burst.put(speech.samples(), 0, Math.min(speech.samples().length, burst.remaining()));
    } else if (event instanceof ClientEvent.SpeechEnded ended) {
      ShortBuffer burst = bursts.remove(new Talker(ended.call(), ended.source()));
      if (burst != null) {
        ended.call().say(Arrays.copyOf(burst.array(), burst.position()));
      }
    }
  }
}
