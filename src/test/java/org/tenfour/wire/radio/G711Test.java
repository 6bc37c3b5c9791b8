package org.tenfour.wire.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tenfour.Command;
import org.tenfour.Outside;

/** Every sample and every code of both laws, against sox. */
class G711Test {
  @TempDir Path folder;

  private byte[] sox(byte[] input, String from, String to) throws IOException {
    Files.write(folder.resolve("in"), input);
    List<String> words = new ArrayList<>(List.of(Outside.program("sox")));
    words.addAll(
        List.of("-V1 -D -r 8000 -c 1 -t %s in -t %s out".formatted(from, to).split(" ", -1)));
    try (Command sox = new Command(folder, Map.of(), words)) {
      sox.awaitSuccess();
    }
    return Files.readAllBytes(folder.resolve("out"));
  }

  private static String typeOf(G711 law) {
    return law == G711.PCMU ? "ul" : "al";
  }

  @ParameterizedTest
  @EnumSource(G711.class)
  void decodesAsSoxDoes(G711 law) throws IOException {
    byte[] codes = new byte[256];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = (byte) i;
    }
    assertThat(Pcm.write(law.decode(ByteBuffer.wrap(codes))))
        .isEqualTo(sox(codes, typeOf(law), "s16 -L"));
  }

  /**
   * The laws are defined on 14 and 13 bits. How a longer sample is rounded to those is left open.
   */
  @ParameterizedTest
  @EnumSource(G711.class)
  void encodesAsSoxDoes(G711 law) throws IOException {
    int step = law == G711.PCMU ? 4 : 8;
    short[] samples = new short[65_536 / step];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (short) (i * step);
    }
    assertThat(law.encode(samples)).isEqualTo(sox(Pcm.write(samples), "s16 -L", typeOf(law)));
  }
}
