package org.tenfour.call.group;

import org.jspecify.annotations.Nullable;
import org.tenfour.call.Caller;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Participant;
import org.tenfour.directory.Member;
import org.tenfour.media.MediaLeg;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.Timer;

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
  MediaLeg media;
  boolean ownPorts;
  Member member;
  State state = State.INVITED;
  @Nullable MediaTerms terms;
  Timer noAnswer = Timer.STOPPED;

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

  void waitWith(MediaTerms agreed) {
    noAnswer.cancel();
    terms = agreed;
    state = State.WAITING;
  }

  /** Ends the leg from the call's side. Only a caller that is still unanswered learns why. */
  void expel(Refusal why) {
    free();
    if (unanswered != null) {
      unanswered.refuse(why);
    } else {
      participant.release();
    }
  }

  void free() {
    noAnswer.cancel();
    media.close();
  }
}
