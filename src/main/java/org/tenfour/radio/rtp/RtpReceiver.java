package org.tenfour.radio.rtp;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.voice.Watchdog;
import org.tenfour.directory.RtpAudio;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.Origin;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.radio.G711;
import org.tenfour.wire.rtp.RtpView;

/**
 * Turns a gateway's RTP into one talkgroup's speech. Of several sources, the first that talks is
 * followed until it stops.
 */
final class RtpReceiver {
  private static final int MAX_SOURCES = 64;
  private static final int COMFORT_NOISE = 13;
  private static final int FIRST_DYNAMIC_TYPE = 96;

  /** A source that is silent for so long is forgotten, just before the core would miss its end. */
  private static final Duration SILENCE = Duration.ofMillis(270);

  /** After a stall of the loop, packets that wait in the socket are read within this. */
  private static final Duration GRACE = Duration.ofMillis(10);

  /** Beyond a packet's own length, a pause that lets another source in. */
  private static final long TURN_NANOS = Duration.ofMillis(80).toNanos();

  private static final long SAMPLE_NANOS = 125_000;

  private final Scheduler clock;
  private final LinkListener iwf;
  private final RtpAudio settings;
  private final Origin origin;
  private final Supplier<Vox.Guard> guard;
  private final RtpView rtp = new RtpView();
  private final Map<Integer, Source> sources = new HashMap<>();
  private @Nullable Source talker;

  RtpReceiver(
      Scheduler clock,
      LinkListener iwf,
      RtpAudio settings,
      Origin origin,
      Supplier<Vox.Guard> guard) {
    this.clock = clock;
    this.iwf = iwf;
    this.settings = settings;
    this.origin = origin;
    this.guard = guard;
  }

  /** RTCP, DTMF, comfort noise and the keep-alives of RFC 6263 are dropped in silence. */
  void receive(ByteBuffer datagram) {
    if (!datagram.hasRemaining() || RtpView.isRtcp(datagram)) {
      return;
    }
    if (!rtp.wrap(datagram)) {
      throw new MalformedException("a datagram is not RTP");
    }
    int type = rtp.payloadType();
    ByteBuffer payload = datagram.slice(rtp.payloadOffset(), rtp.payloadLength());
    short[] samples = G711.of(type).map(law -> law.decode(payload)).orElseGet(() -> new short[0]);
    if (samples.length == 0
        && payload.hasRemaining()
        && type != COMFORT_NOISE
        && type < FIRST_DYNAMIC_TYPE) {
      throw new MalformedException("RTP payload type " + type + " is not G.711");
    }
    Source source = sources.get(rtp.ssrc());
    if (source == null && samples.length > 0) {
      if (sources.size() == MAX_SOURCES) {
        iwf.count(Fault.OVERRUN);
        return;
      }
      source = new Source(rtp.ssrc(), rtp.sequence());
      sources.put(rtp.ssrc(), source);
    }
    if (source != null) {
      source.add(rtp.sequence(), rtp.timestamp(), samples);
    }
  }

  /** Forgets every source, and tells nobody. */
  void reset() {
    talker = null;
    List.copyOf(sources.values()).forEach(Source::forget);
  }

  /** Each has a VOX of its own, or one that streams silence would shut out the rest. */
  private final class Source {
    private final int ssrc;
    private final Resequencer order;
    private final @Nullable Vox vox;
    private final Watchdog silence = new Watchdog(clock, this::expire);
    private long packetNanos;
    private long spokeAt;
    private boolean overdue;

    Source(int ssrc, int firstSequence) {
      this.ssrc = ssrc;
      vox = settings.vox() ? new Vox(settings, this::speak, this::finish) : null;
      order = new Resequencer(clock, firstSequence, this::judge);
    }

    void add(int sequence, int timestamp, short[] samples) {
      if (samples.length > 0) {
        packetNanos = samples.length * SAMPLE_NANOS;
        overdue = false;
        silence.restart(SILENCE);
      }
      order.add(sequence, timestamp, samples);
    }

    private void judge(short[] samples) {
      if (vox == null) {
        speak(samples);
      } else {
        vox.accept(samples, guard.get());
      }
    }

    private void speak(short[] samples) {
      long now = clock.nanos();
      if (talker != null
          && !talker.equals(this)
          && now - talker.spokeAt < talker.packetNanos + TURN_NANOS) {
        iwf.count(Fault.DOUBLED);
        return;
      }
      talker = this;
      spokeAt = now;
      iwf.speech(origin, samples);
    }

    private void finish() {
      if (equals(talker)) {
        talker = null;
        iwf.unkeyed(origin);
      }
    }

    private void expire() {
      if (overdue) {
        forget();
      } else {
        overdue = true;
        silence.restart(GRACE);
      }
    }

    void forget() {
      silence.stop();
      order.stop();
      sources.remove(ssrc);
      finish();
    }
  }
}
