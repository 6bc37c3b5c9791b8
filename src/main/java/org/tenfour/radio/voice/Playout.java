package org.tenfour.radio.voice;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Set;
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
import org.tenfour.wire.id.Destination;

/**
 * Decodes what a call says, and transmits it to a talkgroup or a radio without a gap, a frame every
 * 20 ms.
 */
public final class Playout {
  private static final long FRAME_NANOS = Duration.ofMillis(AmrWb.FRAME_MILLIS).toNanos();
  private static final int MAX_WAITING = 32;

  /** Voice comes by another socket than floor control, and either may be this far behind. */
  private static final long SKEW_NANOS = Duration.ofMillis(200).toNanos();

  /** How many frames it waits for voice that is behind Floor Idle. */
  private static final int TRAILING = 2;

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
  private final Destination destination;
  private final AudioPath path;
  private final Consumer<Fault> faults;
  private final Turn nobody;

  /**
   * The first is on the air. A lead-in or a backlog keeps it there after the floor has moved on.
   */
  private final ArrayDeque<Transmission> queue = new ArrayDeque<>();

  private Narrowband converter;
  private @Nullable Turn announced;
  private boolean refused;
  private long leadIn;
  private long due;
  private Timer timer = Timer.STOPPED;

  public Playout(
      Scheduler clock,
      AmrWb codec,
      RadioTuning tuning,
      Destination destination,
      AudioPath path,
      Consumer<Fault> faults,
      Turn nobody) {
    this.clock = clock;
    this.codec = codec;
    this.tuning = tuning;
    this.destination = destination;
    this.path = path;
    this.faults = faults;
    this.nobody = nobody;
    converter = new Narrowband(tuning.gainToRadio());
  }

  public void taken(Turn by) {
    Transmission last = queue.peekLast();
    if (last != null && !last.named) {
      queue.removeLast();
      Transmission before = queue.peekLast();
      if (before != null && before.open && by.shared()) {
        before.absorb(last);
        last = before;
      } else {
        idle();
        queue.add(last);
      }
    } else if (last == null
        || !last.open
        || !(by.shared() || by.talker().equals(last.turn.talker()))) {
      last = append(by);
    }
    last.turn = by;
    last.named = true;
    last.open = true;
    while (queue.size() > 1 && queue.element().turn.urgency().compareTo(by.urgency()) < 0) {
      dropFirst();
    }
  }

  public void idle() {
    for (Transmission each : queue) {
      if (each.open) {
        each.open = false;
        each.changedAt = clock.nanos();
      }
    }
  }

  public void voice(int ssrc, int sequence, int timestamp, List<byte[]> frames) {
    Transmission owner = ownerOf(ssrc);
    if (owner == null) {
      return;
    }
    if (!owner.hasVoice()) {
      owner.readyAt = clock.nanos() + tuning.jitterBuffer().toNanos();
    }
    if (!owner.add(ssrc, sequence, timestamp, frames)) {
      faults.accept(Fault.OVERRUN);
    }
    if (timer == Timer.STOPPED) {
      due = owner.readyAt;
      schedule();
    }
  }

  /** Drops what is waiting, and unkeys the transmitter. */
  public void stop() {
    timer.cancel();
    timer = Timer.STOPPED;
    while (!queue.isEmpty()) {
      dropFirst();
    }
  }

  /** Null for a straggler whose transmission is over. */
  private @Nullable Transmission ownerOf(int ssrc) {
    Transmission last = queue.peekLast();
    if (last == null) {
      return append(nobody);
    }
    boolean fresh = clock.nanos() - last.changedAt < SKEW_NANOS;
    if (last.has(ssrc) || (last.open && last.turn.shared())) {
      return last;
    }
    if (!last.hasVoice()) {
      return last.open || fresh ? last : append(nobody);
    }
    // The radios of one link share an SSRC, so only a second one shows which was the straggler.
    if (last.open && fresh && last.formerSsrcs.stream().anyMatch(last::has)) {
      last.clear();
      return last;
    }
    if (last.open && fresh && last.formerSsrcs.contains(ssrc)) {
      return queue.stream().filter(one -> one.has(ssrc)).reduce((a, b) -> b).orElse(null);
    }
    // This voice is ahead of its Floor Taken, which may add a talker and not replace one.
    Transmission talking =
        queue.stream().filter(one -> one.open && one.has(ssrc)).findFirst().orElse(null);
    if (talking != null) {
      return talking;
    }
    Transmission unnamed =
        new Transmission(
            codec,
            last.open ? new Turn(nobody.talker(), last.turn.urgency(), true, false) : nobody,
            last.ssrcs(),
            clock.nanos());
    unnamed.open = last.open;
    return enqueue(unnamed);
  }

  private Transmission append(Turn turn) {
    idle();
    Transmission last = queue.peekLast();
    queue.removeIf(one -> !one.hasVoice());
    return enqueue(
        new Transmission(codec, turn, last == null ? Set.of() : last.ssrcs(), clock.nanos()));
  }

  private Transmission enqueue(Transmission next) {
    if (queue.size() == MAX_WAITING) {
      faults.accept(Fault.OVERRUN);
      dropFirst();
    }
    queue.add(next);
    return next;
  }

  private void schedule() {
    timer = clock.after(Duration.ofNanos(Math.max(0, due - clock.nanos())), this::tick);
  }

  private void tick() {
    Transmission first = firstUnfinished();
    if (first == null) {
      timer = Timer.STOPPED;
      return;
    }
    if (first.readyAt - clock.nanos() > 0) {
      due = first.readyAt;
    } else {
      if (first.isEmpty() && first.named && !first.open) {
        first.pass();
      } else {
        transmit(first);
      }
      // After a stall the beat moves, since gateways discard speech that comes in a rush.
      long stall = Math.max(0, clock.nanos() - FRAME_NANOS / 2 - due);
      first.fellBehind((int) ((stall + FRAME_NANOS / 2) / FRAME_NANOS));
      due += stall + FRAME_NANOS;
    }
    schedule();
  }

  private @Nullable Transmission firstUnfinished() {
    for (Transmission first = queue.peek(); first != null; first = queue.peek()) {
      boolean followed = queue.size() > 1;
      int patience =
          followed && queue.getLast().hasVoice() && !first.open
              ? 0
              : followed || (first.named && !first.open)
                  ? TRAILING
                  : first.open ? SILENCE : Transmission.PAUSE;
      if (!first.isSilentFor(patience)) {
        return first;
      }
      if (first.open && !followed) {
        // Its talker may still have the floor, and go on.
        first.clear();
        unkey();
        return null;
      }
      dropFirst();
    }
    return null;
  }

  private void transmit(Transmission current) {
    Turn turn = current.turn;
    if (announced != null
        && announced.talker().equals(nobody.talker())
        && !turn.shared()
        && !turn.talker().equals(nobody.talker())) {
      // The voice was ahead of its Floor Taken, so the radios have yet to learn who talks.
      path.end(destination);
    }
    if (path.isOwnedBy(destination)) {
      path.rank(turn.urgency());
    } else {
      key(turn);
    }
    boolean owned = path.isOwnedBy(destination);
    short[] frame =
        owned && leadIn-- > 0
            ? new short[Narrowband.FRAME_SAMPLES]
            : converter.narrow(current.next());
    if (owned) {
      path.speech(destination, frame);
    }
  }

  private void key(Turn turn) {
    if (path.begin(destination, turn)) {
      announced = turn;
      leadIn = tuning.leadIn().toNanos() / FRAME_NANOS;
    } else if (!refused) {
      refused = true;
      faults.accept(Fault.PATH_BUSY);
    }
  }

  private void dropFirst() {
    queue.remove().clear();
    unkey();
  }

  private void unkey() {
    path.end(destination);
    announced = null;
    refused = false;
    converter = new Narrowband(tuning.gainToRadio());
  }
}
