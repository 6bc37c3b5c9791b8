package org.tenfour.sip.call;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.call.Progress;
import org.tenfour.call.SessionType;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.xml.McpttParam;

/** The leg of a member whom a call invites, here or at a partner. */
abstract class InviteeLeg extends InvitingLeg implements Invitee {
  private @Nullable Invitation invitation;
  private @Nullable OfferedSeat offered;

  InviteeLeg(Legs shared, Dialog dialog, Face face, Party party, boolean behindNat) {
    super(shared, dialog, face, party, behindNat);
  }

  /** The INVITE, but for its body. */
  abstract SipServletRequest request(Invitation offer) throws ServletException;

  abstract Notice addressed(Notice notice, Invitation offer);

  abstract boolean answersAutomatically(Invitation offer);

  @Override
  public final void invite(Invitation offer, OfferedSeat seat) {
    dialog.execute(
        () -> {
          invitation = offer;
          offered = seat;
          take(seat);
          belongTo(offer.session());
          changes.sdp.use(offer.media());
          changes.sdp.enclose(offer.enclosures().keyManagement());
          if (!offer.floorControl()) {
            changes.sdp.omitFloor();
          }
          urgency = offer.urgency();
          if (send() && answersAutomatically(offer)) {
            seat.willAccept();
          }
        });
  }

  @Override
  public final void move(LocalMedia ports) {
    dialog.execute(
        () -> {
          changes.sdp.use(ports);
          changes.reinvite(null, urgency);
        });
  }

  @Override
  final SipServletRequest request() throws ServletException {
    Invitation offer = Objects.requireNonNull(invitation);
    SipServletRequest invite = request(offer);
    if (offer.anonymous()) {
      invite.setHeader("Privacy", "id");
    }
    if (offer.notice().info().get(McpttParam.ASSOCIATED_GROUP_ID).isPresent()) {
      shared.responses.warn(invite, Warning.GROUP_IS_REGROUPED.text()); // TS 29.379 6.6.4.1.2
    }
    Notice notice =
        offer
            .notice()
            .with(McpttParam.SESSION_TYPE, offer.type().text())
            .with(McpttParam.REQUEST_URI, party().user().uri());
    if (!offer.type().isPrivate()) {
      notice = notice.with(McpttParam.CALLING_GROUP_ID, offer.group());
    }
    offer.enclosures().headers().forEach(invite::setHeader);
    if (offer.type() == SessionType.PRIVATE) {
      invite.addHeader("Supported", "replaces");
    }
    Headers.setBody(
        invite, addressed(notice, offer).body(changes.sdp.offer(offer.floor()).toPart()));
    return invite;
  }

  @Override
  final void onUnconfirmed(SipServletResponse progress) {
    Objects.requireNonNull(offered).willAccept();
  }

  @Override
  final void onAny(SipServletResponse response) {
    List<Warning> warnings = Refusals.warningsIn(response);
    if (!warnings.isEmpty()) {
      Objects.requireNonNull(offered).warned(warnings);
    }
  }

  @Override
  final void onAccepted(SipServletResponse ok, MediaTerms terms) {
    Objects.requireNonNull(offered).accept(terms);
  }

  @Override
  final void onRefused(Refusal refusal) {
    Objects.requireNonNull(offered).decline(refusal);
  }

  /** Of a client, only that it rings is believed. */
  @Override
  final void onProgress(SipServletResponse response) {
    Optional<Progress> progress =
        face.toPartner()
            ? shared.privately.progressIn(response)
            : Optional.of(Progress.RINGING).filter(ringing -> response.getStatus() == 180);
    progress.ifPresent(Objects.requireNonNull(offered)::progress);
  }

  final boolean isPrivate() {
    return invitation != null && invitation.type().isPrivate();
  }
}
