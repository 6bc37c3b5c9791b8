package org.tenfour.radio;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.audio.AmrWb;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.voice.Burst;
import org.tenfour.radio.voice.Pacer;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.Timer;
import org.tenfour.wire.floor.FloorCauses;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorLocation;
import org.tenfour.wire.floor.RejectCause;
import org.tenfour.wire.id.McpttId;

/** Wins the floor for bursts, one after another, and sends their speech. */
@SuppressWarnings("FutureReturnValueIgnored") // each outcome comes back as a call on the loop
final class Spokesman {
  private static final Logger LOG = LoggerFactory.getLogger(Spokesman.class);
  private static final int MAX_WAITING = 8;

  /** Members who are invited to a chat group's emergency take a moment to answer. */
  private static final Duration LONELY_RETRY = Duration.ofMillis(100);

  private static final int LONELY_TRIES = 30;
  private static final Duration INSIST = Duration.ofMillis(20);

  /** Where the bursts are heard: in a group's call, or in a private one. */
  interface Venue {
    /** The leg on which the radio is to talk. Fails with a RefusedException. */
    CompletableFuture<RadioLeg> legFor(McpttId radio, Burst burst);

    Urgency urgency();

    void granted(Origin origin);

    void denied(Origin origin, String cause);

    /** For the log. */
    String name();
  }

  private final Post post;
  private final Venue venue;
  private final List<Burst> waiting = new ArrayList<>();
  private @Nullable Turn turn;
  private String logged = "";

  Spokesman(Post post, Venue venue) {
    this.post = post;
    this.venue = venue;
  }

  /** The more urgent go first, and of too many the least urgent is dropped. */
  void add(Burst burst) {
    waiting.add(burst);
    waiting.sort(Comparator.comparing(Burst::urgency).reversed());
    if (turn != null && burst.urgency().compareTo(turn.burst.urgency()) > 0) {
      if (burst.origin().equals(turn.burst.origin())) {
        // A denial would pass for the answer to the radio's new request.
        turn.finish();
      } else {
        turn.fail(Fault.REVOKED, "pre-empted");
      }
    }
    proceed();
    if (waiting.size() > MAX_WAITING) {
      Burst dropped = waiting.remove(MAX_WAITING);
      deny(dropped, Fault.OVERRUN, "too many transmissions are waiting");
      dropped.cut();
    }
  }

  /** A radio that could not be told to stop, and is still talking, is heard from here on. */
  void floorIsFree() {
    if (turn != null && turn.shutOut) {
      turn.begin();
    }
  }

  /** Nothing that has been said so far will be heard. */
  void refuseAll(String cause) {
    waiting.forEach(Burst::cut);
    waiting.clear();
    if (turn != null) {
      turn.fail(Fault.DENIED, cause);
    }
  }

  void stop() {
    waiting.forEach(Burst::cut);
    waiting.clear();
    if (turn != null) {
      turn.finish();
    }
  }

  /** Most gateways cannot be told why, so the log says it, once until the cause changes. */
  private void deny(Burst burst, Fault fault, String cause) {
    post.faults().accept(fault);
    venue.denied(burst.origin(), cause);
    if (!cause.equals(logged)) {
      logged = cause;
      LOG.info(
          "A radio of link {} is not heard in {}: {}", post.config().name(), venue.name(), cause);
    }
  }

  private void proceed() {
    while (turn == null && !waiting.isEmpty()) {
      turn = new Turn(waiting.remove(0));
      turn.begin();
    }
  }

  private final class Turn implements LegFloor.Requester {
    final Burst burst;
    final McpttId radio;
    boolean shutOut;
    private @Nullable RadioLeg leg;
    private @Nullable Pacer pacer;
    private boolean asked;
    private boolean first;
    private boolean insisted;
    private int lonely;
    private Timer retry = Timer.STOPPED;

    Turn(Burst burst) {
      this.burst = burst;
      radio = post.userOf(burst.origin());
      burst.onChange(this::changed);
    }

    void begin() {
      shutOut = false;
      if (burst.isOver() && (burst.urgency() == Urgency.NORMAL || burst.isCut())) {
        // An urgent one is declared even if nothing was said.
        finish();
      } else {
        venue.legFor(radio, burst).whenComplete(this::seated);
      }
    }

    private void seated(@Nullable RadioLeg in, @Nullable Throwable failure) {
      if (turn != this) {
        return;
      }
      if (in == null || !in.isIn()) {
        fail(Fault.DENIED, (failure == null ? RadioLeg.ENDED : Refusal.of(failure)).warning());
        return;
      }
      if (in != leg) {
        in.ended().thenRun(() -> lost(in));
      }
      leg = in;
      if (in.media().hasFloorControl()) {
        request();
      } else {
        granted();
      }
    }

    /** A call may end just as a radio keys, whose words then start the next one. */
    private void lost(RadioLeg gone) {
      if (turn == this && leg == gone) {
        boolean heard = pacer != null;
        leg = null;
        silence();
        if (heard) {
          fail(Fault.REVOKED, RadioLeg.ENDED.warning());
        } else {
          shutOut = false;
          retry =
              post.clock()
                  .after(
                      LONELY_RETRY,
                      ++lonely < LONELY_TRIES
                          ? this::begin
                          : () -> fail(Fault.DENIED, RadioLeg.ENDED.warning()));
        }
      }
    }

    private void request() {
      RadioLeg in = Objects.requireNonNull(leg);
      FloorIndicator kind =
          switch (venue.urgency()) {
            case EMERGENCY -> FloorIndicator.EMERGENCY;
            case IMMINENT_PERIL -> FloorIndicator.IMMINENT_PERIL;
            case NORMAL -> in.isBroadcaster() ? FloorIndicator.BROADCAST : FloorIndicator.NORMAL;
          };
      asked = true;
      in.media()
          .floor
          .request(
              message ->
                  message
                      .with(FloorField.PRIORITY, post.config().priority())
                      .with(
                          FloorField.LOCATION,
                          post.positionOf(radio)
                              .map(
                                  at ->
                                      FloorLocation.ofCoordinates(
                                          at.latitudeCode(), at.longitudeCode())))
                      .with(FloorField.USER_ID, radio.uri())
                      .with(FloorField.INDICATOR, kind),
              this);
    }

    @Override
    public void granted() {
      LegMedia media = Objects.requireNonNull(leg).media();
      first = true;
      logged = "";
      venue.granted(burst.origin());
      pacer =
          new Pacer(
              post.clock(),
              AmrWb.best(),
              post.config().tuning().gainFromRadio(),
              burst,
              frame -> {
                media.send(frame, first);
                first = false;
              },
              this::finish);
      changed();
    }

    @Override
    public void stopped(RejectCause cause, boolean revoked) {
      asked = false;
      silence();
      int code = cause.code();
      boolean busy =
          code
              == (revoked ? RejectCause.REVOKE_PREEMPTED : RejectCause.DENY_ANOTHER_HAS_PERMISSION)
                  .code();
      if (!revoked
          && code == RejectCause.DENY_ONLY_ONE_PARTICIPANT.code()
          && burst.urgency() != Urgency.NORMAL
          && ++lonely < LONELY_TRIES) {
        retry = post.clock().after(LONELY_RETRY, this::request);
      } else if (!revoked
          && !insisted
          && (busy
              ? burst.urgency() != Urgency.NORMAL
              : code == RejectCause.DENY_ONLY_ONE_PARTICIPANT.code())) {
        // The request can reach the floor before the emergency or the answer that it follows.
        insisted = true;
        retry = post.clock().after(INSIST, this::request);
      } else if (busy && !post.config().gateway().signals()) {
        post.faults().accept(revoked ? Fault.REVOKED : Fault.DENIED);
        shutOut = true;
        changed();
      } else if (revoked) {
        fail(
            code == RejectCause.REVOKE_TOO_LONG.code() ? Fault.STUCK : Fault.REVOKED,
            FloorCauses.ofRevoke(cause));
      } else {
        fail(Fault.DENIED, FloorCauses.ofDeny(cause));
      }
    }

    private void changed() {
      if (turn != this) {
        return;
      }
      if (shutOut) {
        burst.skip();
      }
      if (burst.isCut()) {
        venue.denied(burst.origin(), "talked too long");
        finish();
      } else if (pacer != null) {
        pacer.advance();
      } else if (burst.isOver()) {
        finish();
      }
    }

    void fail(Fault fault, String cause) {
      deny(burst, fault, cause);
      finish();
    }

    void finish() {
      turn = null;
      silence();
      if (!burst.isOver()) {
        burst.cut();
      }
      if (leg != null && leg.isIn() && leg.isBroadcaster()) {
        // A broadcast ends with its transmission.
        leg.leave();
      } else if (leg != null && leg.isIn() && asked) {
        leg.media().floor.release();
      }
      proceed();
    }

    private void silence() {
      retry.cancel();
      if (pacer != null) {
        pacer.stop();
        pacer = null;
      }
    }
  }
}
