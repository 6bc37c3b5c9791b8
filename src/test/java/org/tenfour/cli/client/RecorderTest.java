package org.tenfour.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.audio.Signals;
import org.tenfour.audio.WavReader;
import org.tenfour.client.Call;
import org.tenfour.client.ClientEvent;

class RecorderTest {
  /** A call that can only be compared. */
  private static Call call() {
    return (Call)
        Proxy.newProxyInstance(
            Call.class.getClassLoader(),
            new Class<?>[] {Call.class},
            (self, method, arguments) -> self == arguments[0]);
  }

  @Test
  void talkersWhoOverlapInOneCallAreMixed(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("heard.wav");
    Call call = call();
    try (Recorder recorder = new Recorder(file)) {
      List.of(
              new ClientEvent.SpeechStarted(call, 1),
              new ClientEvent.Speech(call, 1, new short[] {1}),
              new ClientEvent.SpeechStarted(call, 2),
              new ClientEvent.Speech(call, 2, new short[] {10, 30_000, 7}),
              new ClientEvent.Speech(call, 1, new short[] {2, 30_000}),
              new ClientEvent.SpeechEnded(call, 2, Duration.ZERO, Duration.ZERO))
          .forEach(recorder);
    }
    assertThat(WavReader.read(file)).containsExactly(1, 12, Short.MAX_VALUE, 7);
  }

  @Test
  void burstsOfTwoCallsAtOnceAreWrittenOneAfterTheOther(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("heard.wav");
    Call one = call();
    Call two = call();
    try (Recorder recorder = new Recorder(file)) {
      List.of(
              new ClientEvent.SpeechStarted(one),
              new ClientEvent.Speech(one, new short[] {1}),
              new ClientEvent.SpeechStarted(two),
              new ClientEvent.Speech(two, new short[] {3}),
              new ClientEvent.Speech(one, new short[] {2}),
              new ClientEvent.SpeechEnded(one, Duration.ZERO, Duration.ZERO),
              new ClientEvent.Speech(two, new short[] {4}))
          .forEach(recorder);
    }
    assertThat(WavReader.read(file))
        .isEqualTo(Signals.join(List.of(new short[] {1, 2}, new short[4800], new short[] {3, 4})));
  }
}
