package org.tenfour.radio.websocket;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import javax.websocket.CloseReason;
import javax.websocket.CloseReason.CloseCodes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.PrivateListener;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.SpeechFrame;

/** One connection of a gateway, from its greeting to its end. It runs on the link's loop. */
@SuppressWarnings("FutureReturnValueIgnored") // each outcome is sent as a result
final class Conversation {
  static final Duration PING = Duration.ofSeconds(5);
  static final int MAX_UNANSWERED_PINGS = 3;
  static final int EVENT_BURST = 1000;
  static final int MAX_PENDING = 256;
  static final int FRAME_BURST = 3000;
  private static final int EVENTS_PER_SECOND = 200;
  private static final int FRAMES_PER_TALKGROUP = 200;
  private static final Logger LOG = LoggerFactory.getLogger(Conversation.class);

  private final LinkType.Context context;
  private final LinkListener iwf;
  private final Outbox outbox;
  private final Allowance events;
  private final Allowance frames;
  private Timer ping = Timer.STOPPED;
  private int unansweredPings;
  private int pending;
  private boolean greeted;
  private boolean privateCalls;
  private boolean ended;

  Conversation(LinkType.Context context, Outbox outbox) {
    this.context = context;
    this.outbox = outbox;
    iwf = context.iwf();
    events = new Allowance(context.clock(), EVENTS_PER_SECOND, EVENT_BURST);
    int talkgroups = Math.max(1, context.config().talkgroups().size());
    int calls = Math.min(context.config().units().size(), PrivateListener.MAX_CALLS);
    frames =
        new Allowance(context.clock(), FRAMES_PER_TALKGROUP * (talkgroups + calls), FRAME_BURST);
  }

  void start() {
    ping = context.clock().after(PING, this::ping);
    send(EventCodec.hello(context.config()));
  }

  void onText(String text) {
    if (ended) {
      return;
    }
    Optional<JsonNode> id = Optional.empty();
    try {
      boolean allowed = events.take();
      JsonNode event = EventCodec.parse(text);
      id = EventCodec.idOf(event);
      if (allowed) {
        obey(id, EventCodec.read(event));
      } else {
        refuse(
            id, Fault.OVERRUN, new Refusal(429, "over " + EVENTS_PER_SECOND + " events a second"));
      }
    } catch (RefusedException e) {
      refuse(id, Fault.MALFORMED, e.refusal());
    }
  }

  void onBinary(ByteBuffer octets) {
    if (ended) {
      return;
    }
    if (!greeted) {
      refuse(Optional.empty(), Fault.MALFORMED, helloFirst());
    } else if (!frames.take()) {
      iwf.count(Fault.OVERRUN);
    } else {
      try {
        SpeechFrame frame = SpeechFrame.read(octets);
        if (frame.to() instanceof Talkgroup talkgroup) {
          iwf.speech(new Origin(talkgroup, frame.unit()), frame.samples());
        } else if (frame.to() instanceof UnitId radio && privateCalls) {
          iwf.privateCalls().speech(radio, frame.samples());
        } else {
          refuse(Optional.empty(), Fault.MALFORMED, notAnnounced());
        }
      } catch (MalformedException e) {
        refuse(Optional.empty(), Fault.MALFORMED, new Refusal(400, String.valueOf(e.getMessage())));
      }
    }
  }

  boolean carriesPrivateCalls() {
    return privateCalls;
  }

  /** Nothing else shows that the gateway still reads. */
  void onPong() {
    if (greeted) {
      unansweredPings = 0;
    }
  }

  void send(ObjectNode event) {
    if (!ended) {
      sent(outbox.text(event.toString()));
    }
  }

  void send(SpeechFrame frame) {
    if (!ended) {
      sent(outbox.binary(frame.write()));
    }
  }

  /** Ends it, and with it the link's calls. */
  void drop(CloseReason.CloseCode code, String cause) {
    if (!ended) {
      close(code, cause);
      iwf.down(cause);
    }
  }

  /** Ends it without a word to the interworking function. */
  void close(CloseReason.CloseCode code, String cause) {
    if (!ended) {
      ended = true;
      ping.cancel();
      outbox.close(new CloseReason(code, cause));
    }
  }

  private void obey(Optional<JsonNode> id, Command command) {
    if (command instanceof Command.Hello hello) {
      greet(id, hello);
    } else if (!greeted) {
      throw helloFirst().exception();
    } else if (command instanceof Command.Key key) {
      answer(id, null);
      iwf.keyed(key.origin(), key.urgency(), key.broadcast());
    } else if (command instanceof Command.Unkey unkey) {
      iwf.unkeyed(unkey.origin());
      answer(id, null);
    } else if (command instanceof Command.Ask ask) {
      ask(id, () -> iwf.asked(ask.request()));
    } else if (!privateCalls) {
      throw notAnnounced().exception();
    } else if (command instanceof Command.PrivateKey key) {
      answer(id, null);
      iwf.privateCalls().keyed(key.radio(), key.urgency());
    } else if (command instanceof Command.PrivateUnkey unkey) {
      iwf.privateCalls().unkeyed(unkey.radio());
      answer(id, null);
    } else if (command instanceof Command.PrivateAsk ask) {
      ask(id, () -> iwf.privateCalls().asked(ask.radio(), ask.request()));
    }
  }

  private void greet(Optional<JsonNode> id, Command.Hello hello) {
    if (hello.version() != EventCodec.VERSION) {
      throw new Refusal(505, "this server speaks version " + EventCodec.VERSION).exception();
    }
    greeted = true;
    privateCalls |= hello.privateCalls();
    iwf.up();
    answer(id, null);
  }

  private void ask(Optional<JsonNode> id, Supplier<CompletionStage<Void>> request) {
    if (pending == MAX_PENDING) {
      refuse(id, Fault.OVERRUN, new Refusal(429, MAX_PENDING + " requests await their results"));
      return;
    }
    pending++;
    CompletableFuture.completedFuture(request)
        .thenCompose(Supplier::get)
        .whenComplete(
            (done, failure) -> {
              pending--;
              answer(id, failure);
            });
  }

  private void answer(Optional<JsonNode> id, @Nullable Throwable failure) {
    Optional<Refusal> refusal = Optional.ofNullable(failure).map(Refusal::of);
    if (failure != null
        && !(failure instanceof RefusedException
            || failure.getCause() instanceof RefusedException)) {
      LOG.error("Radio link {} failed at a request", context.config().name(), failure);
    }
    if (id.isPresent() || refusal.isPresent()) {
      send(EventCodec.result(id, refusal));
    }
  }

  private void refuse(Optional<JsonNode> id, Fault fault, Refusal refusal) {
    iwf.count(fault);
    send(EventCodec.result(id, Optional.of(refusal)));
    if (!greeted) {
      drop(
          CloseCodes.VIOLATED_POLICY,
          "the gateway did not begin with a hello of version " + EventCodec.VERSION);
    }
  }

  private static Refusal notAnnounced() {
    return new Refusal(400, "private calls need privateCalls in hello");
  }

  private static Refusal helloFirst() {
    return new Refusal(400, "the first message must be hello");
  }

  private void ping() {
    if (unansweredPings++ == MAX_UNANSWERED_PINGS) {
      drop(
          CloseCodes.VIOLATED_POLICY,
          greeted ? "the gateway answers no ping" : "the gateway sent no hello");
    } else {
      ping = context.clock().after(PING, this::ping);
      sent(outbox.ping());
    }
  }

  /** The sender may be in the middle of a change to its call, so the link goes down after that. */
  private void sent(boolean queued) {
    if (!queued) {
      context
          .clock()
          .after(
              Duration.ZERO,
              () -> drop(CloseCodes.VIOLATED_POLICY, "the gateway reads too slowly"));
    }
  }
}
