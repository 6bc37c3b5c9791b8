package org.tenfour.sip.call;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.Enclosures;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Progress;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.media.MediaBridge;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * A partner's invitation to one of our users (TS 29.379 10.1.3.2). The first client to accept gets
 * it.
 */
final class InboundCall {
  /** Holds a user's re-INVITE to the user's own permissions. */
  interface Screen {
    CompletionStage<Renegotiated> screened(
        McpttId user, Seat seat, @Nullable MediaTerms terms, Indications indications);
  }

  private final CallerLeg far;
  private final Invitation invitation;
  private final Hop hop;
  private final SessionId session = SessionId.random();
  private final Screen screen;
  private final List<Invitee> ringing;
  private @Nullable Invitee chosen;

  /** The invitation's media are the bridge's near ports. */
  InboundCall(
      CallerLeg far,
      MediaBridge bridge,
      Invitation invitation,
      List<Invitee> invitees,
      Screen screen) {
    this.far = far;
    this.screen = screen;
    this.invitation = invitation;
    ringing = new ArrayList<>(invitees);
    hop = new Hop(bridge, far, invitees);
  }

  void start(MediaTerms offer) {
    far.take(hop.farSeat);
    far.urgency = invitation.urgency();
    hop.bridge.connectFar(offer.media());
    List.copyOf(ringing).forEach(invitee -> invitee.invite(invitation, new Offer(invitee)));
  }

  private void accepted(Invitee invitee, MediaTerms answer) {
    if (far.hasEnded() || !ringing.remove(invitee)) {
      return;
    }
    chosen = invitee;
    ringing.forEach(Invitee::release);
    ringing.clear();
    hop.establish(invitee, answer.floor(), answer.floor());
    hop.bridge.connectNear(answer.media());
    if (answer.anonymous()) {
      far.askForPrivacy();
    }
    far.admit(
        new Admission(
            session,
            hop.bridge.far(),
            answer.floor().withoutRequest(),
            List.of(),
            false,
            new Sequel(invitation.urgency(), false, null),
            answer
                .said()
                .with(McpttParam.SESSION_TYPE, invitation.type().text())
                .with(McpttParam.CALLED_PARTY_ID, invitee.party().user()),
            new Enclosures(
                Map.of(), invitation.type().isPrivate() ? answer.keyManagement() : null)));
  }

  private void declined(Invitee invitee, Refusal refusal) {
    if (ringing.remove(invitee) && ringing.isEmpty()) {
      far.refuse(
          invitation.type().isPrivate() || Refusals.isPassedOn(refusal.status())
              ? refusal
              : new Refusal(480, "the user cannot be reached"));
    }
  }

  private final class Offer implements OfferedSeat {
    private final Invitee invitee;

    Offer(Invitee invitee) {
      this.invitee = invitee;
    }

    @Override
    public void willAccept() {
      far.dialog.execute(far::sayUnconfirmed);
    }

    @Override
    public void progress(Progress progress) {
      if (invitation.type().isPrivate()) {
        far.progress(session, progress);
      }
    }

    @Override
    public void accept(MediaTerms terms) {
      far.dialog.execute(() -> accepted(invitee, terms));
    }

    @Override
    public void decline(Refusal refusal) {
      far.dialog.execute(() -> declined(invitee, refusal));
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      return screen.screened(invitee.party().user(), hop.nearSeat, terms, indications);
    }

    @Override
    public CompletionStage<Optional<String>> announceTransfer() {
      return hop.nearSeat.announceTransfer();
    }

    @Override
    public void leave() {
      leave(McpttInfo.EMPTY);
    }

    @Override
    public void leave(McpttInfo parting) {
      far.dialog.execute(
          () -> {
            if (invitee.equals(chosen)) {
              hop.nearSeat.leave(parting);
            } else {
              declined(invitee, new Refusal(480, "the user's client has gone"));
            }
          });
    }
  }
}
