package org.tenfour.client;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The first INVITE of a call, until its last answer (TS 24.379 10.1.1.2.1.1, 10.1.2.2.1.1). */
final class Dialling {
  private final CallSession session;
  private final CallMedia media;
  private final CallPriority priority;
  private final Counterpart counterpart;
  private final CallOptions options;
  private boolean impliedEmergency;
  private @Nullable Offer offer;
  private boolean cancelled;
  private boolean doubtsUrgency;

  /** Every call of a user who is in an emergency is an emergency call. */
  Dialling(
      CallSession session,
      CallMedia media,
      CallPriority priority,
      Counterpart counterpart,
      CallOptions options,
      boolean userInEmergency) {
    this.session = session;
    this.media = media;
    this.priority = priority;
    this.counterpart = counterpart;
    this.options = options;
    this.impliedEmergency = userInEmergency && options.urgency() != Urgency.EMERGENCY;
  }

  /** {@code ringing} runs for each 180. */
  CompletableFuture<Offer.Outcome> start(Runnable ringing) {
    Offer sent =
        session.invite(
            invite -> {
              SipMessage bare = Line.requiringMcptt(invite);
              SessionDescription sdp = media.offer(options.press());
              return doubtsUrgency
                  ? priority.describe(bare, sdp, indications())
                  : priority.complete(bare, sdp, indications());
            });
    offer = sent;
    sent.onRinging(ringing);
    return sent.outcome()
        .thenCompose(
            outcome -> {
              if (doubtsUrgency && outcome.response().isSuccess()) {
                priority.foundCalm();
              }
              return !cancelled && mend(outcome.response())
                  ? start(ringing)
                  : CompletableFuture.completedFuture(outcome);
            });
  }

  /** Those of the latest INVITE. */
  McpttInfo indications() {
    return indications(options, impliedEmergency ? Urgency.EMERGENCY : options.urgency());
  }

  static McpttInfo indications(CallOptions options, Urgency urgency) {
    McpttInfo info = Emergencies.asking(urgency, options.alert());
    return options.broadcast() ? info.with(McpttParam.BROADCAST_IND, true) : info;
  }

  void cancel() {
    cancelled = true;
    if (offer != null) {
      offer.cancel();
    }
  }

  /** Whether another INVITE may fare better. */
  private boolean mend(SipMessage response) {
    if (response.status() == 403 && impliedEmergency) {
      // A user who may raise alerts but make no emergency calls must still be able to call.
      impliedEmergency = false;
      return true;
    }
    if (response.status() == 403
        && !doubtsUrgency
        && options.urgency() == Urgency.NORMAL
        && priority.isUrgent()) {
      // The notice that ended the group's state may have been lost, which makes our priority wrong.
      doubtsUrgency = true;
      return true;
    }
    return counterpart.redirect(response) || session.lengthen(response);
  }
}
