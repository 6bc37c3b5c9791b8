package org.tenfour.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.Outside;

class WavTest {
  private static final short[] SOUND = Signals.glide(8000);

  @TempDir Path folder;

  private Path written() throws IOException {
    Path file = folder.resolve("sound.wav");
    try (WavWriter writer = new WavWriter(file)) {
      writer.write(SOUND);
    }
    return file;
  }

  private Path convertedBySox(String options) throws Exception {
    Path converted = folder.resolve("converted.wav");
    List<String> command = new ArrayList<>(List.of(Outside.program("sox"), written().toString()));
    command.addAll(List.of(options.split(" ")));
    command.add(converted.toString());
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return converted;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-r 44100 -c 2",
        "-r 48000 -b 24 -c 6",
        "-r 96000 -b 32",
        "-r 11025 -b 8",
        "-r 22050 -e float -b 32",
        "-e float -b 64",
        "-r 8000 -e mu-law",
        "-r 8000 -e a-law"
      })
  void readsWhatSoxWrites(String options) throws Exception {
    short[] read = WavReader.read(convertedBySox(options));
    assertThat(read.length).isCloseTo(SOUND.length, within(2));
    assertThat(Signals.correlation(SOUND, read, 0)).isGreaterThan(0.998);
    assertThat(Signals.rms(read) / Signals.rms(SOUND)).isCloseTo(1, within(0.02));
  }

  @ParameterizedTest
  @CsvSource({"1000,0.99,1.01", "6500,0.98,1.01", "8200,0,0.001", "15000,0,0.001"})
  void keepsTheSpeechBandAndLetsNothingAlias(int hertz, double least, double most) {
    float[] tone = new float[44_100];
    for (int i = 0; i < tone.length; i++) {
      tone[i] = (float) (0.5 * Math.sin(2 * Math.PI * hertz * i / tone.length));
    }
    short[] middle = Arrays.copyOfRange(Resampler.toSpeechRate(tone, 44_100), 1000, 15_000);
    assertThat(Signals.rms(middle) / (16_384 / Math.sqrt(2))).isBetween(least, most);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 0x7FFF_F000})
  void readsAStreamWhoseLengthsAreWrong(int length) throws IOException {
    byte[] wav = Files.readAllBytes(written());
    ByteBuffer.wrap(wav).order(ByteOrder.LITTLE_ENDIAN).putInt(4, length).putInt(40, length);
    assertThat(WavReader.read(new ByteArrayInputStream(wav))).isEqualTo(SOUND);
  }

  @Test
  void anUnclosedFileIsValid() throws Exception {
    Path file = written();
    try (WavWriter writer = new WavWriter(file)) {
      assertThat(file).hasSize(44);
      writer.write(Arrays.copyOf(SOUND, 320));
      writer.write(Arrays.copyOfRange(SOUND, 320, 640));
      try (AudioInputStream in = AudioSystem.getAudioInputStream(file.toFile())) {
        assertThat(in.getFrameLength()).isEqualTo(640);
        assertThat(in.getFormat().getSampleRate()).isEqualTo(16_000);
      }
      assertThat(WavReader.read(file)).isEqualTo(Arrays.copyOf(SOUND, 640));
    }
  }

  @Test
  void errorsNameTheFileAndTheCause() throws Exception {
    Path text = Files.writeString(folder.resolve("song.mp3"), "ID3 and so on, and so on");
    assertThatThrownBy(() -> WavReader.read(text))
        .hasMessage("cannot read " + text + ": it is not a WAV file");
    assertThatThrownBy(() -> WavReader.read(folder.resolve("gone.wav")))
        .hasMessageEndingWith("gone.wav: no such file");
    new WavWriter(text).close();
    assertThatThrownBy(() -> WavReader.read(text)).hasMessageEndingWith("it holds no sound");
    Path adpcm = convertedBySox("-e ima-adpcm");
    assertThatThrownBy(() -> WavReader.read(adpcm)).hasMessageContaining("format 17");
  }

  @Test
  void aDamagedHeaderIsReadOrRefusedButNeverCrashes() throws IOException {
    byte[] good = Arrays.copyOf(Files.readAllBytes(written()), 400);
    Random random = new Random(2);
    for (int i = 0; i < 3000; i++) {
      byte[] bad = Arrays.copyOf(good, 12 + random.nextInt(388));
      bad[random.nextInt(Math.min(44, bad.length))] = (byte) random.nextInt();
      try {
        assertThat(WavReader.read(new ByteArrayInputStream(bad))).isNotEmpty();
      } catch (IOException refused) {
        assertThat(refused).hasMessageStartingWith("it");
      }
    }
  }
}
