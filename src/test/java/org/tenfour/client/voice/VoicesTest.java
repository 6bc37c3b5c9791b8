package org.tenfour.client.voice;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Signals;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.SpeechFormat;

class VoicesTest {
  private static final AmrFormat FORMAT = new AmrFormat(96, true);

  private final ManualScheduler clock = new ManualScheduler();
  private final Map<Integer, List<short[]>> heard = new HashMap<>();
  private final List<Integer> ended = new ArrayList<>();
  private final Voices voices =
      new Voices(
          clock,
          AmrWb.best(),
          new VoiceReceiver.Listener() {
            @Override
            public void started(int source) {
              heard.put(source, new ArrayList<>());
            }

            @Override
            public void speech(int source, short[] samples) {
              heard.get(source).add(samples);
            }

            @Override
            public void ended(int source, Duration length, Duration concealed) {
              ended.add(source);
            }
          });

  @Test
  void talkersWhoShareTheFloorAreEachHeardWhole() throws IOException {
    Map<Integer, short[]> said = Map.of(1, Signals.speech("alice"), 2, Signals.speech("bob"));
    voices.turnBegan(true);
    said.forEach(
        (source, speech) ->
            new VoiceSender(
                    clock,
                    AmrWb.best(),
                    source,
                    packet -> voices.receive(ByteBuffer.wrap(packet), List.of(FORMAT)))
                .play(speech, new SpeechFormat(FORMAT, List.of())));
    clock.advance(Duration.ofSeconds(30));
    assertThat(ended).containsExactlyInAnyOrder(1, 2);
    said.forEach(
        (source, speech) ->
            assertThat(
                    Signals.afterCodec(speech, Signals.join(heard.get(source)), 0, speech.length))
                .isGreaterThan(0.85));
  }
}
