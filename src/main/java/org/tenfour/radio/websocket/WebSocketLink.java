package org.tenfour.radio.websocket;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javax.websocket.CloseReason;
import javax.websocket.CloseReason.CloseCodes;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.link.Talker;
import org.tenfour.radio.link.UnitLink;
import org.tenfour.wire.id.Destination;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.SpeechFrame;

/** Talkgroups that run at once, over the newest connection of a gateway. */
final class WebSocketLink implements UnitLink {
  /**
   * Of the codes that RFC 6455 leaves to applications. A gateway that gets it must not come back.
   */
  private static final CloseReason.CloseCode REPLACED = CloseCodes.getCloseCode(4000);

  final LinkType.Context context;
  private final Consumer<WebSocketLink> onClosed;
  private final Map<Destination, Optional<UnitId>> talkers = new HashMap<>();
  private @Nullable Conversation current;
  private boolean closed;

  WebSocketLink(LinkType.Context context, Consumer<WebSocketLink> onClosed) {
    this.context = context;
    this.onClosed = onClosed;
  }

  void connect(Conversation next) {
    if (closed) {
      dismiss(next);
      return;
    }
    if (current != null) {
      current.drop(REPLACED, "a new connection has replaced the old");
    }
    current = next;
    next.start();
  }

  @Override
  public boolean hasOnePath() {
    return false;
  }

  @Override
  public void begin(Talkgroup talkgroup, Talker talker, Urgency urgency) {
    talkers.put(talkgroup, talker.unit());
    send(EventCodec.begin(talkgroup, talker, urgency));
  }

  @Override
  public void speech(Talkgroup talkgroup, short[] frame) {
    send(talkgroup, frame);
  }

  @Override
  public void end(Talkgroup talkgroup) {
    talkers.remove(talkgroup);
    send(EventCodec.end(talkgroup));
  }

  @Override
  public boolean carriesPrivateCalls() {
    return current != null && current.carriesPrivateCalls();
  }

  @Override
  public void begin(UnitId radio, Talker talker, Urgency urgency) {
    talkers.put(radio, talker.unit());
    send(PrivateEvents.begin(radio, talker, urgency));
  }

  @Override
  public void speech(UnitId radio, short[] frame) {
    send(radio, frame);
  }

  @Override
  public void end(UnitId radio) {
    talkers.remove(radio);
    send(PrivateEvents.end(radio));
  }

  @Override
  public void signal(Signal signal) {
    EventCodec.write(signal).ifPresent(this::send);
  }

  @Override
  public void close() {
    closed = true;
    onClosed.accept(this);
    if (current != null) {
      dismiss(current);
    }
  }

  private static void dismiss(Conversation conversation) {
    conversation.close(CloseCodes.GOING_AWAY, "the link was changed, deleted or stopped");
  }

  private void send(ObjectNode event) {
    if (current != null) {
      current.send(event);
    }
  }

  private void send(Destination to, short[] frame) {
    if (current != null) {
      current.send(new SpeechFrame(to, talkers.getOrDefault(to, Optional.empty()), frame));
    }
  }
}
