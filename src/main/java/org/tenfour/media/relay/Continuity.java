package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/**
 * Keeps each SSRC's sequence numbers and timestamps valid for listeners (RFC 3550 A.1). A stream
 * that is valid passes untouched, losses and reordering included. One that starts anew under a
 * known SSRC is shifted to follow on: its talker has restarted, has talked elsewhere meanwhile, or
 * is somebody else. Nothing is allocated for a packet.
 */
final class Continuity {
  /** The SSRC that has been silent the longest gives way. */
  static final int MAX_STREAMS = 256;

  private static final int MAX_DROPOUT = 3000;
  private static final int MAX_MISORDER = 100;

  /** A packet that is older than the last, and comes this much later, was not merely overtaken. */
  private static final long LATE_NANOS = Duration.ofSeconds(1).toNanos();

  private static final long NANOS_PER_FRAME = Duration.ofMillis(20).toNanos();

  /** A minute. Timestamps of a new source that are further off the clock have another origin. */
  private static final int MAX_DRIFT = 3000 * AmrPayload.SAMPLES_PER_FRAME;

  /** What listeners have last had under one SSRC. */
  private static final class Track {
    int ssrc;
    @Nullable FarEnd source;
    int sequence;
    int timestamp;
    long heardAt;
    int sequenceShift;
    int timestampShift;
  }

  /** The one that was heard last comes last. */
  private final List<Track> tracks = new ArrayList<>();

  private final RtpView rtp = new RtpView();

  /** Renumbers the packet in place if it must. */
  void mend(FarEnd source, ByteBuffer packet, long now) {
    rtp.wrap(packet);
    Track track = find(rtp.ssrc());
    if (track == null) {
      track = begin(rtp.ssrc());
    } else if (!follows(track, source, now)) {
      RtpView.renumber(
          packet, rtp.sequence() + track.sequenceShift, rtp.timestamp() + track.timestampShift);
      return;
    }
    track.source = source;
    track.sequence = rtp.sequence() + track.sequenceShift;
    track.timestamp = rtp.timestamp() + track.timestampShift;
    track.heardAt = now;
    RtpView.renumber(packet, track.sequence, track.timestamp);
  }

  void forget(FarEnd source) {
    tracks.stream().filter(track -> track.source == source).forEach(track -> track.source = null);
  }

  /** False for a packet that was overtaken or repeated. Any other is shifted to follow the last. */
  private boolean follows(Track track, FarEnd source, long now) {
    boolean same = track.source == source;
    int ahead = (short) (rtp.sequence() + track.sequenceShift - track.sequence);
    if (same && ahead <= 0 && ahead > -MAX_MISORDER && now - track.heardAt < LATE_NANOS) {
      return false;
    }
    boolean jumps = ahead <= 0 || ahead >= MAX_DROPOUT;
    if (jumps) {
      track.sequenceShift += 1 - ahead;
    }
    long frames = Math.max(1, (now - track.heardAt) / NANOS_PER_FRAME);
    int elapsed = (int) Math.min(frames * AmrPayload.SAMPLES_PER_FRAME, Integer.MAX_VALUE / 2);
    int later = rtp.timestamp() + track.timestampShift - track.timestamp;
    if (jumps || later < 0 || (!same && (later == 0 || Math.abs(later - elapsed) > MAX_DRIFT))) {
      track.timestampShift += elapsed - later;
    }
    return true;
  }

  private @Nullable Track find(int ssrc) {
    for (int i = tracks.size() - 1; i >= 0; i--) {
      if (tracks.get(i).ssrc == ssrc) {
        Track track = tracks.remove(i);
        tracks.add(track);
        return track;
      }
    }
    return null;
  }

  private Track begin(int ssrc) {
    Track track = tracks.size() == MAX_STREAMS ? tracks.remove(0) : new Track();
    track.ssrc = ssrc;
    track.sequenceShift = 0;
    track.timestampShift = 0;
    tracks.add(track);
    return track;
  }
}
