package org.tenfour.radio.voice;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Narrowband;
import org.tenfour.directory.RadioTuning;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Talker;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.Talkgroup;

/**
 * Decodes what a call says, and transmits it on one talkgroup without a gap, a frame every 20 ms.
 */
public final class Playout {
  private static final long FRAME_NANOS = Duration.ofMillis(AmrWb.FRAME_MILLIS).toNanos();
  private static final int MAX_TALKERS = 32;

  /** Voice comes by another socket than Floor Idle, and may be behind it. In frames. */
  private static final int TRAILING = 2;

  /** Beside other talkers, nothing says whose turn is over. A pause has a SID every 8 frames. */
  private static final int SHARED_SILENCE = 12;

  /** For when Floor Idle is lost. */
  private static final int SILENCE = 75;

  /**
   * Who has the floor.
   *
   * @param mayBeGateway it is not known to be a person at a handset
   * @param shared others may talk at the same time
   */
  public record Turn(Talker talker, Urgency urgency, boolean mayBeGateway, boolean shared) {}

  private final Scheduler clock;
  private final AmrWb codec;
  private final RadioTuning tuning;
  private final Talkgroup talkgroup;
  private final AudioPath path;
  private final Consumer<Fault> faults;
  private final Map<Integer, JitterBuffer> talkers = new LinkedHashMap<>();
  private Narrowband converter;
  private final Turn nobody;
  private Turn turn;
  private boolean taken;
  private @Nullable Turn announced;
  private boolean refused;
  private long leadIn;
  private long due;
  private Timer timer = Timer.STOPPED;

  public Playout(
      Scheduler clock,
      AmrWb codec,
      RadioTuning tuning,
      Talkgroup talkgroup,
      AudioPath path,
      Consumer<Fault> faults,
      Turn nobody) {
    this.clock = clock;
    this.codec = codec;
    this.tuning = tuning;
    this.talkgroup = talkgroup;
    this.path = path;
    this.faults = faults;
    this.nobody = nobody;
    turn = nobody;
    converter = new Narrowband(tuning.gainToRadio());
  }

  public void taken(Turn by) {
    turn = by;
    taken = true;
  }

  public void idle() {
    taken = false;
    turn = talkers.isEmpty() ? nobody : turn;
  }

  public void voice(int ssrc, int sequence, int timestamp, List<byte[]> frames) {
    if (!talkers.containsKey(ssrc) && talkers.size() < MAX_TALKERS) {
      talkers.put(ssrc, new JitterBuffer(codec, sequence));
    }
    JitterBuffer buffer = talkers.get(ssrc);
    if (buffer == null || !buffer.add(sequence, timestamp, frames)) {
      faults.accept(Fault.OVERRUN);
    }
    if (timer == Timer.STOPPED) {
      due = clock.nanos() + tuning.jitterBuffer().toNanos();
      schedule();
    }
  }

  /** Drops what is waiting, and unkeys the transmitter. */
  public void stop() {
    timer.cancel();
    timer = Timer.STOPPED;
    talkers.values().forEach(JitterBuffer::close);
    talkers.clear();
    turn = taken ? turn : nobody;
    unkey();
  }

  private void schedule() {
    timer = clock.after(Duration.ofNanos(Math.max(0, due - clock.nanos())), this::tick);
  }

  private void tick() {
    dropFinished();
    if (talkers.isEmpty()) {
      stop();
      return;
    }
    if (!taken && talkers.values().stream().allMatch(JitterBuffer::isEmpty)) {
      talkers.values().forEach(JitterBuffer::pass);
    } else {
      transmit();
    }
    // After a stall the beat moves, since gateways discard speech that comes in a rush.
    due = Math.max(due, clock.nanos() - FRAME_NANOS) + FRAME_NANOS;
    schedule();
  }

  private void dropFinished() {
    for (Iterator<JitterBuffer> each = talkers.values().iterator(); each.hasNext(); ) {
      JitterBuffer buffer = each.next();
      boolean company = talkers.size() > 1;
      int patience = company ? (turn.shared() ? SHARED_SILENCE : 0) : (taken ? SILENCE : TRAILING);
      if (buffer.isEmpty() && buffer.starved() >= patience) {
        buffer.close();
        each.remove();
        if (company && !turn.shared()) {
          unkey();
        }
      }
    }
  }

  private void transmit() {
    if (!path.isOwnedBy(talkgroup)) {
      key();
    } else if (announced != null
        && !announced.talker().equals(turn.talker())
        && talkers.size() == 1
        && announced.talker().user().isEmpty()) {
      // The voice was ahead of its Floor Taken, so the radios have yet to learn who talks.
      path.end(talkgroup);
      key();
    }
    boolean owned = path.isOwnedBy(talkgroup);
    short[] frame =
        owned && leadIn-- > 0 ? new short[Narrowband.FRAME_SAMPLES] : converter.narrow(mixed());
    if (owned) {
      path.speech(talkgroup, frame);
    }
  }

  private void key() {
    if (path.begin(talkgroup, turn)) {
      announced = turn;
      leadIn = tuning.leadIn().toNanos() / FRAME_NANOS;
    } else if (!refused) {
      refused = true;
      faults.accept(Fault.PATH_BUSY);
    }
  }

  private short[] mixed() {
    Iterator<JitterBuffer> each = talkers.values().iterator();
    short[] sum = each.next().next();
    while (turn.shared() && each.hasNext()) {
      short[] more = each.next().next();
      for (int i = 0; i < sum.length; i++) {
        sum[i] = Narrowband.clip(sum[i] + more[i]);
      }
    }
    return sum;
  }

  private void unkey() {
    path.end(talkgroup);
    announced = null;
    refused = false;
    converter = new Narrowband(tuning.gainToRadio());
  }
}
