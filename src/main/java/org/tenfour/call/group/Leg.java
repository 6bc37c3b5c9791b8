package org.tenfour.call.group;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Caller;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Participant;
import org.tenfour.directory.Member;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaLeg;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.FloorRequestInfo;
import org.tenfour.wire.xml.McpttInfo;

/** What a call keeps about one participant. */
final class Leg {
  enum State {
    /** Was invited, and has not answered. */
    INVITED,
    /** Has called or accepted, and waits for the call to start. */
    WAITING,
    /** Is in the media plane. */
    JOINED
  }

  final Participant participant;
  Role role = Role.MEMBER;
  MediaLeg media;
  boolean ownPorts;
  Member member;
  State state = State.INVITED;
  @Nullable MediaTerms terms;
  Timer noAnswer = Timer.STOPPED;

  /** The user's active aliases as the floor knows them, with the one that it called under first. */
  List<AliasId> aliases = List.of();

  /** Whether this very client has affiliated, and not only another of its user's. */
  boolean affiliated;

  /** It was let in for an emergency although its affiliation could not be stored. */
  boolean excused;

  /** It is invited in place of a leg that was lost, and keeps the call up as that one did. */
  boolean recalled;

  /** Its client has restarted, and is invited anew once it has its registration. */
  boolean stale;

  /** The functional alias that a caller called under. */
  @Nullable AliasId alias;

  /** What a caller's Resource-Priority stood for. */
  Urgency claimed = Urgency.NORMAL;

  /** The urgency that this leg has declared last. */
  Urgency declared = Urgency.NORMAL;

  /** As another group that calls, it has been told that this one waits for required members. */
  boolean toldOfRequired;

  /** The floor requests that a constituent has handed over before it could join. */
  private List<Part> handedOver = List.of();

  /** What goes with the answer to a caller. */
  McpttInfo answer = McpttInfo.EMPTY;

  /** What a caller is to be told by INFO. */
  @Nullable Notice info;

  /** A caller is not answered before the priority state that it has met or made is on disk. */
  CompletableFuture<Void> stored = CompletableFuture.completedFuture(null);

  /** The participant, while it is a caller that has been neither admitted nor refused. */
  @Nullable Caller unanswered;

  Leg(Participant participant, Member member, MediaLeg media, boolean ownPorts) {
    this.participant = participant;
    this.member = member;
    this.media = media;
    this.ownPorts = ownPorts;
  }

  /** True when its packets must be recognised among others that come from the same host. */
  boolean learnsOnSharedPorts() {
    return !ownPorts && terms != null && terms.media().learnFrom() != null;
  }

  boolean isPresent() {
    return state != State.INVITED;
  }

  /** The floor parameters for the answer to a new offer, whose implicit request may count. */
  CompletableFuture<FloorParameters> answer(boolean mayRequestFloor) {
    FloorParameters offer = terms == null ? FloorParameters.NONE : terms.floor();
    CompletableFuture<ImplicitOutcome> outcome = new CompletableFuture<>();
    if (mayRequestFloor && offer.implicitRequest() && state == State.JOINED) {
      media.requestFloor(offer.granted(), outcome::complete);
    } else {
      outcome.complete(ImplicitOutcome.NONE);
    }
    Member current = member;
    return outcome.thenApply(decided -> FloorTerms.answer(current, offer, decided));
  }

  /** The talkers that a constituent hands over in an INFO (TS 29.379 10.1.4.1.2). */
  void requestFloorFor(Notice notice) {
    if (role == Role.TRUNK && !notice.attachments().isEmpty()) {
      handedOver = notice.attachments();
      passOnRequests();
    }
  }

  void passOnRequests() {
    if (state == State.JOINED) {
      handedOver.forEach(part -> media.receive(FloorRequestInfo.read(part.bytes())));
      handedOver = List.of();
    }
  }

  void waitWith(MediaTerms agreed) {
    noAnswer.cancel();
    terms = agreed;
    state = State.WAITING;
  }

  /** Ends the leg from the call's side. Only a caller that is still unanswered learns why. */
  void expel(Refusal why) {
    expel(why, McpttInfo.EMPTY);
  }

  void expel(Refusal why, McpttInfo parting) {
    free();
    if (unanswered != null) {
      unanswered.refuse(why);
    } else {
      participant.release(parting);
    }
  }

  void free() {
    noAnswer.cancel();
    media.close();
  }
}
