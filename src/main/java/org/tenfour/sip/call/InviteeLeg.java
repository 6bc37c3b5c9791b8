package org.tenfour.sip.call;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Binding;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.McpttParam;

/** The leg of a client that the server invites. */
final class InviteeLeg extends SipLeg implements Invitee {
  private static final Logger LOG = LoggerFactory.getLogger(InviteeLeg.class);
  private static final Pattern DECLINED = Pattern.compile("\"\\s*110\\b");

  /** An INVITE that has been sent. */
  private record Attempt(Invitation invitation, OfferedSeat seat, SipServletRequest request) {}

  private final Binding binding;
  private final AnswerMode mode;
  private @Nullable Attempt attempt;
  private boolean cancelled;

  InviteeLeg(Legs shared, Dialog dialog, Party party, Binding binding, AnswerMode mode) {
    super(shared, dialog, party, binding.behindNat());
    this.binding = binding;
    this.mode = mode;
  }

  @Override
  public boolean needsOwnPorts() {
    return binding.behindNat();
  }

  @Override
  public void invite(Invitation invitation, OfferedSeat seat) {
    dialog.execute(
        () -> {
          take(seat);
          belongTo(invitation.session());
          changes.sdp.use(invitation.media());
          urgency = invitation.urgency();
          send(invitation, seat);
        });
  }

  @Override
  public void move(LocalMedia ports) {
    dialog.execute(
        () -> {
          changes.sdp.use(ports);
          changes.reinvite(null, urgency);
        });
  }

  private void send(Invitation invitation, OfferedSeat seat) {
    try {
      attempt = new Attempt(invitation, seat, request(invitation));
      if (dialog.send(attempt.request())) {
        if (mode == AnswerMode.AUTOMATIC) {
          seat.willAccept();
        }
        return;
      }
      seat.decline(new Refusal(480, "the member's connection has closed"));
    } catch (ServletException e) {
      seat.decline(new Refusal(480, "the member's contact cannot be used"));
    }
    close();
  }

  /** TS 24.379 6.3.2.2.3, with the commencement mode of 6.3.2.2.5 or 6.3.2.2.6. */
  private SipServletRequest request(Invitation invitation) throws ServletException {
    SipServletRequest invite =
        dialog.initialRequest(
            "INVITE",
            shared.identities.participating(),
            binding.contact().uri(),
            ParticipatingServlet.NAME);
    identify(invite);
    dialog.recordRoute(invite);
    changes.timer.propose(invite);
    Headers.requireMcptt(invite);
    invite.setHeader("Referred-By", "<" + shared.identities.participating() + ">");
    invite.setHeader("Answer-Mode", mode == AnswerMode.AUTOMATIC ? "Auto" : "Manual");
    if (invitation.urgency() != Urgency.NORMAL) {
      shared.priorities.set(invite, invitation.urgency());
    }
    Notice info =
        invitation
            .notice()
            .with(McpttParam.SESSION_TYPE, invitation.type().text())
            .with(McpttParam.REQUEST_URI, party().user().uri())
            .with(McpttParam.CALLING_GROUP_ID, invitation.group());
    if (invitation.anonymous()) {
      invite.setHeader("Privacy", "id");
    } else {
      info = info.with(McpttParam.CALLING_USER_ID, invitation.caller());
    }
    Headers.setBody(invite, info.body(changes.sdp.offer(invitation.floor()).toPart()));
    return invite;
  }

  @Override
  void onResponse(SipServletResponse response) {
    int status = response.getStatus();
    if (state != State.EARLY || attempt == null) {
      super.onResponse(response);
    } else if (status == 422 && !hasEnded() && changes.timer.raise(response)) {
      send(attempt.invitation(), attempt.seat());
    } else if (status >= 300) {
      attempt.seat().decline(refusalIn(response));
      close();
    } else if (status >= 200) {
      onAccepted(response, attempt.seat());
    }
  }

  /** A 200 that has crossed our CANCEL gets its ACK, and then a BYE. */
  private void onAccepted(SipServletResponse ok, OfferedSeat seat) {
    dialog.acknowledge(ok);
    changes.meet(ok);
    changes.timer.accepted(ok);
    confirm();
    if (hasEnded()) {
      return;
    }
    Optional<MediaTerms> terms = changes.answerIn(ok);
    if (terms.isPresent()) {
      engage();
      seat.accept(terms.get());
      changes.sendWhatIsDue();
    } else {
      seat.decline(new Refusal(488, "a member's SDP answer has no usable AMR-WB stream"));
      hangUp();
    }
  }

  /** Only the number of a client's warning is believed; its words are not passed on. */
  private static Refusal refusalIn(SipServletResponse response) {
    boolean declined =
        Headers.all(response, "Warning").stream().map(DECLINED::matcher).anyMatch(Matcher::find);
    return declined
        ? Warning.INVITATION_DECLINED.refusal()
        : new Refusal(response.getStatus(), "no member accepted the call");
  }

  /** The container holds a CANCEL back until a provisional response allows it (RFC 3261 9.1). */
  @Override
  void abandon() {
    if (attempt == null) {
      close();
    } else if (!cancelled) {
      cancelled = true;
      within(this::close);
      try {
        if (!dialog.send(attempt.request().createCancel())) {
          close();
        }
      } catch (IllegalStateException e) {
        LOG.debug("No CANCEL: the final response waits for this dialog's lock", e);
      }
    }
  }
}
