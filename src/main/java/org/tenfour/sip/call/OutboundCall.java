package org.tenfour.sip.call;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Caller;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.directory.Partner;
import org.tenfour.media.MediaBridge;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * A request to a partner's group, by a user (TS 29.379 10.1.3.1.1 and 10.2.2.1.1) or by another
 * group (10.1.4.1.2 and 6.6.4.1.4).
 */
final class OutboundCall extends InvitingLeg {
  private final CallRequest request;
  private final MediaTerms terms;
  private final Caller caller;
  private final String target;
  private final String from;
  private final Hop hop;

  /** Null until the caller has been answered. */
  private @Nullable Admission admission;

  /**
   * Sends nothing yet.
   *
   * @param from the caller's public identity
   */
  OutboundCall(
      Legs shared,
      Partner partner,
      String target,
      String from,
      CallRequest request,
      Caller caller,
      MediaBridge bridge) {
    super(
        shared,
        shared.dialogs.open(partner),
        caller.party().focus() ? shared.controlling : shared.originating,
        caller.party(),
        false);
    this.request = request;
    this.caller = caller;
    this.target = target;
    this.from = from;
    terms = Objects.requireNonNull(request.terms());
    hop = new Hop(bridge, this, List.of(caller));
  }

  Seat start() {
    dialog.execute(
        () -> {
          take(hop.farSeat);
          belongTo(SessionId.random());
          speakFor(request.group());
          Indications indications = request.indications();
          urgency =
              party().focus()
                  ? indications.resourcePriority()
                  : indications.urgency(indications.resourcePriority());
          hop.bridge.connectNear(terms.media());
          send();
        });
    return hop.nearSeat;
  }

  @Override
  public boolean needsOwnPorts() {
    return true;
  }

  @Override
  SipServletRequest request() throws ServletException {
    SipServletRequest invite = newInvite(from, target);
    invite.setHeader("P-Asserted-Identity", "<" + from + ">");
    if (terms.anonymous()) {
      invite.setHeader("Privacy", "id");
    }
    Notice notice =
        speakingFor(request.indications().notice())
            .with(McpttParam.SESSION_TYPE, request.type().text());
    if (party().focus()) {
      invite.setHeader("Recv-Info", InfoRequests.FLOOR_REQUEST);
      invite.setHeader("Answer-Mode", "Auto");
      invite.setHeader("Referred-By", "<" + from + ">");
    } else {
      notice = notice.with(McpttParam.CLIENT_ID, party().client());
    }
    for (Part part : request.passage().parts()) {
      // An alert brings a location of its own.
      if (notice.attachments().stream()
          .noneMatch(own -> own.mediaType().equals(part.mediaType()))) {
        notice = notice.with(part);
      }
    }
    Headers.setBody(invite, notice.body(changes.sdp.offer(terms.floor()).toPart()));
    return invite;
  }

  /** The caller talks at once, and the bridge keeps its words (TS 36.579-3 7.2, step 10C). */
  @Override
  void onUnconfirmed(SipServletResponse progress) {
    if (admission == null && !party().focus()) {
      FloorParameters asked = terms.floor();
      admit(
          progress,
          new FloorParameters(
              asked.queueing(),
              asked.priority(),
              asked.implicitRequest(),
              asked.implicitRequest() && asked.granted()),
          true);
      if (asked.implicitRequest() && !asked.granted()) {
        hop.bridge.grantEarly((int) shared.longestBurst.toSeconds(), asked.priority().orElse(0));
      }
    }
  }

  @Override
  void onAny(SipServletResponse response) {
    if (party().focus()
        && response.getStatus() == 183
        && infoIn(response).is(McpttParam.REQUIRED)) {
      caller.awaitsRequired(shared.sessions.learn(request.group(), request.type(), response));
    }
  }

  @Override
  void onAccepted(SipServletResponse ok, MediaTerms answer) {
    FloorParameters floor = answer.floor();
    Admission early = admission;
    hop.establish(caller, terms.floor(), floor);
    if (early == null) {
      admit(ok, floor, Headers.tokens(ok, "P-Answer-State").contains("unconfirmed"));
    } else {
      boolean grantFollows =
          floor.implicitRequest() && !Refusals.warningsIn(ok).contains(Warning.SESSION_EXISTS);
      if (early.floor().implicitRequest() && !floor.granted() && !grantFollows) {
        hop.bridge.withdrawGrant();
      }
      urgency = changes.sequelIn(ok).urgency();
      shared.sessions.alias(
          early.session(), shared.sessions.learn(request.group(), request.type(), ok));
    }
    hop.bridge.connectFar(answer.media());
  }

  private void admit(SipServletResponse response, FloorParameters floor, boolean unconfirmed) {
    List<Warning> warnings = new ArrayList<>(Refusals.warningsIn(response));
    warnings.remove(Warning.INFO_PENDING);
    Sequel sequel = changes.sequelIn(response);
    urgency = sequel.urgency();
    admission =
        new Admission(
            shared.sessions.learn(request.group(), request.type(), response),
            hop.bridge.near(),
            floor,
            warnings,
            unconfirmed,
            sequel,
            infoIn(response));
    caller.admit(admission);
  }

  private McpttInfo infoIn(SipServletResponse response) {
    try {
      return McpttInfo.in(Headers.body(response))
          .orElse(McpttInfo.EMPTY)
          .only(
              party().focus()
                  ? List.of(McpttParam.REQUIRED, McpttParam.FLOOR_STATE)
                  : List.of(McpttParam.SESSION_TYPE, McpttParam.CALLED_PARTY_ID));
    } catch (MalformedException e) {
      return McpttInfo.EMPTY;
    }
  }

  @Override
  void onRefused(Refusal refusal) {
    if (admission == null) {
      hop.forgetNear(); // it may be on its way to another group
      caller.refuse(refusal);
    }
  }
}
