package org.tenfour.sip.call;

import java.util.ArrayList;
import java.util.List;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.Enclosures;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.directory.Partner;
import org.tenfour.media.MediaBridge;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** A user's private call at a partner's controlling function (TS 29.379 11.1.2.1.1). */
final class OutboundPrivateCall extends InvitingLeg {
  private final Partner partner;
  private final String from;
  private final PrivateRequest request;
  private final MediaTerms terms;
  private final Caller caller;
  private final Hop hop;
  private final SessionId session = SessionId.random();

  /**
   * Sends nothing yet.
   *
   * @param from the caller's public identity
   */
  OutboundPrivateCall(
      Legs shared,
      Partner partner,
      String from,
      PrivateRequest request,
      Caller caller,
      MediaBridge bridge) {
    super(shared, shared.dialogs.open(partner), shared.originating, caller.party(), false);
    this.partner = partner;
    this.from = from;
    this.request = request;
    this.caller = caller;
    terms = request.checkedTerms();
    hop = new Hop(bridge, this, List.of(caller));
  }

  Seat start() {
    dialog.execute(
        () -> {
          take(hop.farSeat);
          belongTo(session);
          speakTo(request.targets().get(0));
          urgency = request.indications().asked();
          if (!request.floorControl()) {
            changes.sdp.omitFloor();
          }
          changes.sdp.enclose(request.enclosures().keyManagement());
          hop.bridge.connectNear(terms.media());
          send();
        });
    return hop.nearSeat;
  }

  @Override
  public boolean needsOwnPorts() {
    return true;
  }

  /** TS 29.379 11.1.1.1.1. */
  @Override
  SipServletRequest request() throws ServletException {
    SipServletRequest invite = newInvite(from, partner.controllingPsi());
    invite.setHeader("P-Asserted-Identity", "<" + from + ">");
    if (terms.anonymous()) {
      invite.setHeader("Privacy", "id");
    }
    PrivateRequests.state(request.commencement(), invite);
    request.enclosures().headers().forEach(invite::setHeader);
    Notice indicated = request.indications().notice();
    Notice notice =
        new Notice(request.particulars().and(indicated.info()), indicated.attachments())
            .with(McpttParam.SESSION_TYPE, request.type().text())
            .with(McpttParam.CALLING_USER_ID, party().user())
            .with(new ResourceLists(request.targets()).toPart());
    Headers.setBody(invite, notice.body(changes.sdp.offer(terms.floor()).toPart()));
    return invite;
  }

  @Override
  void onProgress(SipServletResponse response) {
    shared.privately.progressIn(response).ifPresent(progress -> caller.progress(session, progress));
  }

  @Override
  void onAccepted(SipServletResponse ok, MediaTerms answer) {
    hop.establish(caller, terms.floor(), answer.floor());
    hop.bridge.connectFar(answer.media());
    List<Warning> warnings = new ArrayList<>(Refusals.warningsIn(ok));
    warnings.remove(Warning.INFO_PENDING);
    Sequel sequel = changes.sequelIn(ok);
    urgency = sequel.urgency();
    caller.admit(
        new Admission(
            session,
            hop.bridge.near(),
            answer.floor(),
            warnings,
            Headers.tokens(ok, "P-Answer-State").contains("unconfirmed"),
            sequel,
            answer.anonymous() ? answer.said() : answererIn(ok).and(answer.said()),
            new Enclosures(shared.privately.headersIn(ok), answer.keyManagement())));
  }

  private static McpttInfo answererIn(SipServletResponse ok) {
    try {
      return McpttInfo.in(Headers.body(ok))
          .orElse(McpttInfo.EMPTY)
          .only(List.of(McpttParam.CALLED_PARTY_ID));
    } catch (MalformedException e) {
      return McpttInfo.EMPTY;
    }
  }

  @Override
  void onRefused(Refusal refusal) {
    hop.forgetNear(); // it may be on its way to the holder of an alias
    caller.refuse(refusal);
  }
}
