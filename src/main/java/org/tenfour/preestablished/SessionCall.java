package org.tenfour.preestablished;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Participant;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.media.LocalMedia;
import org.tenfour.wire.floor.CallControl.Identity;
import org.tenfour.wire.floor.CallControl.Kind;
import org.tenfour.wire.floor.CallControl.Streams;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * One call's use of a session, from "in use" to "call releasing" (TS 24.380 9.3.2). It runs on the
 * session.
 */
final class SessionCall {
  /** A client that has yet to acknowledge is told the latest of this many things. */
  private static final int MAX_DUE = 8;

  final CompletableFuture<Void> ended = new CompletableFuture<>();
  final boolean floorControl;
  Seat seat = Seat.NONE;

  private final Session session;
  private final AmrFormat format;
  private final Deque<Consumer<Participant>> due = new ArrayDeque<>();
  private @Nullable SessionId id;
  private @Nullable Identity identity;
  private boolean established;
  private boolean usedDialog;

  SessionCall(Session session, AmrFormat format, boolean floorControl) {
    this.session = session;
    this.format = format;
    this.floorControl = floorControl;
  }

  boolean isEstablished() {
    return established;
  }

  boolean isNamedBy(SessionId named) {
    return named.equals(id);
  }

  MediaTerms asTheCallSees(MediaTerms client) {
    return new MediaTerms(
        session.inside(session.anchor.local(), format, floorControl, client.media().listening()),
        floorControl ? client.floor() : FloorParameters.NONE,
        client.anonymous(),
        client.keyManagement());
  }

  /** Names the call, for its Connect and its Disconnect. */
  Identity identify(SessionType type, SessionId call) {
    Kind kind =
        switch (type) {
          case PREARRANGED -> Kind.PREARRANGED;
          case CHAT -> Kind.CHAT;
          case PRIVATE, FIRST_TO_ANSWER, AMBIENT_LISTENING -> Kind.PRIVATE;
        };
    id = call;
    identity = session.identity(kind, call);
    return identity;
  }

  Optional<Streams> streams() {
    Streams both = session.setup.streams();
    return Optional.of(floorControl ? both : new Streams(both.audio(), 0));
  }

  void attach(LocalMedia ports) {
    session.anchor.attach(session.inside(ports, format, floorControl, true));
  }

  /** The client knows of the call, so it may be told more. */
  void establish() {
    established = true;
    due.forEach(action -> action.accept(session.dialog));
    due.clear();
  }

  /** What Connect cannot say goes by the session's dialog. */
  void tell(Consumer<Participant> action) {
    if (ended.isDone()) {
      return;
    }
    usedDialog = true;
    if (established) {
      action.accept(session.dialog);
      return;
    }
    if (due.size() == MAX_DUE) {
      due.remove();
    }
    due.add(action);
  }

  /** The client has left, and needs no Disconnect unless a Connect may still be on its way. */
  void leave(McpttInfo parting) {
    if (end()) {
      seat.leave(parting);
      if (session.signals.isConnecting()) {
        session.signals.disconnect(session.disconnect(identity, OptionalInt.empty(), ""));
      }
    }
  }

  /** Ends it from the server's side. What Disconnect has no field for goes in an INFO. */
  void disconnect(McpttInfo parting, OptionalInt cause, String warning) {
    if (!ended.isDone() && !parting.equals(McpttInfo.EMPTY)) {
      session.dialog.inform(new Notice(parting));
    }
    if (!end()) {
      return;
    }
    var message = session.disconnect(identity, cause, warning);
    if (parting.get(McpttParam.RELEASE_REASON).isPresent()) {
      // TS 24.379 11.1.6.3.2.3. The voice has stopped already.
      session.dialog.informed().thenRunAsync(session.signals.hold(message), session.owner);
    } else {
      session.signals.disconnect(message);
    }
  }

  /** The client has not taken the Connect. It may have, if only its answers were lost. */
  void abandon() {
    disconnect(McpttInfo.EMPTY, OptionalInt.empty(), "");
    seat.leave();
  }

  /** False when it had ended before. */
  boolean end() {
    if (ended.isDone()) {
      return false;
    }
    session.vacate(usedDialog);
    return ended.complete(null);
  }
}
