package org.tenfour.ambient;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.call.Renegotiated;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;

/**
 * Holds back a partner's invitation to one of our users until it is vetted and logged
 * (11.1.6.3.2.1).
 */
final class CalledGate implements Invitee {
  private final Uses uses;
  private final Invitee user;
  private volatile @Nullable Use use;

  CalledGate(Uses uses, Invitee user) {
    this.uses = uses;
    this.user = user;
  }

  @Override
  public void invite(Invitation invitation, OfferedSeat seat) {
    uses.begin(
            invitation.caller(),
            invitation.notice().info(),
            List.of(party().user()),
            invitation.floorControl(),
            user)
        .thenAccept(
            allowed -> {
              use = allowed;
              allowed.onRelease(
                  reason -> {
                    release(reason);
                    seat.leave(reason);
                  });
              user.invite(allowed.listening().mark(invitation), new Watched(allowed, seat));
            })
        .exceptionally(
            failure -> {
              user.release();
              seat.decline(Refusal.of(failure));
              return null;
            });
  }

  @Override
  public void release() {
    release(McpttInfo.EMPTY);
  }

  @Override
  public void release(McpttInfo parting) {
    Optional<Use> known = Optional.ofNullable(use);
    known.ifPresent(allowed -> allowed.note(parting));
    user.release(
        known.map(allowed -> allowed.listening().parting(false, parting)).orElse(McpttInfo.EMPTY));
  }

  @Override
  public void move(LocalMedia ports) {
    user.move(ports);
  }

  @Override
  public Party party() {
    return user.party();
  }

  @Override
  public boolean needsOwnPorts() {
    return user.needsOwnPorts();
  }

  /** The call has no emergency, and its user is shown nothing. */
  @Override
  public void announce(Notice notice, Urgency urgency) {}

  @Override
  public void knows(Urgency urgency) {}

  @Override
  public void inform(Notice notice) {}

  @Override
  public boolean engaged() {
    return user.engaged();
  }

  @Override
  public CompletionStage<Void> ended() {
    return user.ended();
  }

  private record Watched(Use use, OfferedSeat seat) implements OfferedSeat {
    @Override
    public void willAccept() {
      seat.willAccept();
    }

    @Override
    public void accept(MediaTerms terms) {
      use.answer();
      seat.accept(terms);
    }

    @Override
    public void decline(Refusal refusal) {
      use.note(refusal);
      seat.decline(refusal);
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      return seat.renegotiate(terms, indications);
    }

    @Override
    public void leave() {
      seat.leave();
    }
  }
}
