package org.tenfour.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.Random;
import java.util.function.Consumer;

/** Damages a good sample in many ways, to show that a reader has only one way to fail. */
public final class Mutations {
  private static final String SYNTAX = "<>&\"'\\/=:;, \r\n-09![]%\0";

  private Mutations() {}

  /** Every damaged copy is read or is malformed, and both outcomes occur. */
  public static void onlyEverMalformed(byte[] sample, Consumer<byte[]> reader) {
    Random random = new Random(24379);
    int rounds = 3000;
    int malformed = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] damaged = sample;
      for (int edits = random.nextInt(3); edits >= 0 && damaged.length > 0; edits--) {
        damaged = edit(damaged, random);
      }
      try {
        reader.accept(damaged);
      } catch (MalformedException e) {
        assertThat(e.getMessage()).isNotBlank().doesNotContain("\r", "\n");
        malformed++;
      } catch (RuntimeException e) {
        throw new AssertionError("for base64 " + Base64.getEncoder().encodeToString(damaged), e);
      }
    }
    assertThat(malformed).isStrictlyBetween(0, rounds);
  }

  private static byte[] edit(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length);
    int span = 1 + random.nextInt(Math.min(20, bytes.length - at));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, at);
    int resume = at + 1;
    switch (random.nextInt(5)) {
      case 0 -> out.write(random.nextInt(256));
      case 1 -> out.write(SYNTAX.charAt(random.nextInt(SYNTAX.length())));
      case 2 -> resume = at + span;
      case 3 -> resume = bytes.length;
      default -> {
        out.write(bytes, at, span);
        resume = at;
      }
    }
    out.write(bytes, resume, bytes.length - resume);
    return out.toByteArray();
  }
}
