package org.tenfour.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.Outside;

class AmrWbTest {
  private static AmrWb codec(String name) {
    if (name.equals("ffmpeg")) {
      return new FfmpegAmrWb();
    }
    Outside.require(
        AmrWb.best() instanceof SystemAmrWb, "libvo-amrwbenc or libopencore-amrwb is absent");
    return AmrWb.best();
  }

  private static List<byte[]> encode(AmrWb codec, int mode, short[] speech) {
    List<byte[]> frames = new ArrayList<>();
    try (AmrWb.Encoder encoder = codec.encoder(mode)) {
      for (int at = 0; at < speech.length; at += 320) {
        frames.add(encoder.encode(Arrays.copyOfRange(speech, at, at + 320)));
      }
    }
    return frames;
  }

  private static List<short[]> decode(AmrWb codec, List<byte[]> frames) {
    try (AmrWb.Decoder decoder = codec.decoder()) {
      return frames.stream().map(decoder::decode).toList();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "system,system,8,61",
    "ffmpeg,ffmpeg,8,61",
    "system,ffmpeg,2,33",
    "ffmpeg,system,2,33"
  })
  void speechSurvives(String encoder, String decoder, int mode, int octets) {
    short[] speech = Signals.speech("alice");
    List<byte[]> frames = encode(codec(encoder), mode, speech);
    assertThat(frames).allSatisfy(frame -> assertThat(frame).hasSize(octets));
    short[] heard = Signals.join(decode(codec(decoder), frames));
    assertThat(Signals.afterCodec(speech, heard, 0, speech.length)).isGreaterThan(0.85);
    assertThat(Signals.afterCodec(Signals.speech("bob"), heard, 0, speech.length)).isLessThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"system", "ffmpeg"})
  void aLostFrameIsFilledWithSound(String name) {
    short[] sound = Signals.glide(16_000);
    List<byte[]> frames = encode(codec(name), 8, sound);
    frames.set(20, null);
    List<short[]> heard = decode(codec(name), frames);
    assertThat(Signals.rms(heard.get(20))).isGreaterThan(Signals.rms(sound) / 4);
    assertThat(Signals.afterCodec(sound, Signals.join(heard), 9600, 15_000)).isGreaterThan(0.85);
  }

  @ParameterizedTest
  @ValueSource(strings = {"system", "ffmpeg"})
  void anyOctetsDecodeToOneFrame(String name) {
    Random random = new Random(1);
    try (AmrWb.Decoder decoder = codec(name).decoder()) {
      for (int i = 0; i < 2000; i++) {
        byte[] frame = new byte[random.nextInt(80)];
        random.nextBytes(frame);
        assertThat(decoder.decode(frame)).hasSize(320);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"system", "ffmpeg"})
  void misuseNeverReachesNativeCode(String name) {
    AmrWb.Encoder encoder = codec(name).encoder(8);
    assertThatThrownBy(() -> encoder.encode(new short[10])).hasMessageContaining("320 samples");
    encoder.close();
    encoder.close();
    assertThatThrownBy(() -> encoder.encode(new short[320])).hasMessageContaining("closed");
    assertThatThrownBy(() -> codec(name).encoder(9)).hasMessageContaining("0 to 8");
  }
}
