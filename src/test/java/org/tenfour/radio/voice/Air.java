package org.tenfour.radio.voice;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tenfour.audio.AmrWb;
import org.tenfour.directory.RadioTuning;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.Talker;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;

/** A gateway that notes what it is given, and a codec whose frames are steady levels. */
final class Air implements Link, AmrWb {
  /** The level of a frame that the decoder had to make up. */
  static final int CONCEALED = -1;

  static final int STEP = 100;
  static final byte[] SID = {9 << 3, 0};

  final List<Keying> keyings = new ArrayList<>();
  int openCodecs;
  Runnable onBegin = () -> {};
  Runnable onEnd = () -> {};
  private final ManualScheduler clock;

  /** One transmission: the level of each frame, and its time in milliseconds. */
  static final class Keying {
    final List<Integer> levels = new ArrayList<>();
    final List<Long> times = new ArrayList<>();
    String name;
    int talkgroup;
    long endedAt = -1;

    List<Integer> speech() {
      return levels.stream().filter(level -> level > 0).toList();
    }
  }

  Air(ManualScheduler clock) {
    this.clock = clock;
  }

  static RadioTuning tuning(int leadIn, int jitterBuffer, int squelchTail) {
    return new RadioTuning(
        0,
        0,
        Duration.ofMillis(leadIn),
        Duration.ofMillis(jitterBuffer),
        Duration.ofMillis(squelchTail),
        Duration.ofSeconds(60));
  }

  static Playout.Turn turn(String name, Urgency urgency, boolean mayBeGateway, boolean shared) {
    Optional<McpttId> user =
        name.isEmpty() ? Optional.empty() : Optional.of(new McpttId("sip:" + name + "@x"));
    return new Playout.Turn(
        new Talker(user, Optional.empty(), name), urgency, mayBeGateway, shared);
  }

  static byte[] frame(int level) {
    return new byte[] {8 << 3, (byte) level};
  }

  long millis() {
    return clock.nanos() / 1_000_000;
  }

  Keying last() {
    return keyings.get(keyings.size() - 1);
  }

  @Override
  public boolean hasOnePath() {
    return true;
  }

  @Override
  public void begin(Talkgroup talkgroup, Talker talker, Urgency urgency) {
    assertThat(keyings.isEmpty() || last().endedAt >= 0).as("the one before has ended").isTrue();
    keyings.add(new Keying());
    last().name = talker.name();
    last().talkgroup = talkgroup.number();
    onBegin.run();
  }

  @Override
  public void speech(Talkgroup talkgroup, short[] frame) {
    assertThat(frame.length == 160 && last().endedAt < 0 && last().talkgroup == talkgroup.number())
        .as("a whole frame of the talkgroup that is keyed")
        .isTrue();
    last().levels.add(Math.round(frame[159] / (float) STEP));
    last().times.add(millis());
  }

  @Override
  public void end(Talkgroup talkgroup) {
    assertThat(last().endedAt).isNegative();
    last().endedAt = millis();
    onEnd.run();
  }

  @Override
  public void close() {}

  @Override
  public AmrWb.Encoder encoder(int mode) {
    openCodecs++;
    return new AmrWb.Encoder() {
      @Override
      public byte[] encode(short[] samples) {
        return frame(Math.round(samples[319] / (float) STEP));
      }

      @Override
      public void close() {
        openCodecs--;
      }
    };
  }

  @Override
  public AmrWb.Decoder decoder() {
    openCodecs++;
    return new AmrWb.Decoder() {
      @Override
      public short[] decode(byte[] frame) {
        short[] samples = new short[320];
        Arrays.fill(
            samples,
            (short) (STEP * (frame == null ? CONCEALED : frame.length > 1 ? frame[1] : 0)));
        return samples;
      }

      @Override
      public void close() {
        openCodecs--;
      }
    };
  }
}
