package org.tenfour.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Commencement;
import org.tenfour.call.Enclosures;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.PrivateServices;
import org.tenfour.call.Progress;
import org.tenfour.call.SessionType;
import org.tenfour.container.spi.ReceivedHeaders;
import org.tenfour.floor.Urgency;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** Reads and writes what the INVITE of a private call has beyond that of a group call. */
@Singleton
public final class PrivateRequests {
  private static final String ASKED = "Answer-Mode";
  private static final String FORCED = "Priv-Answer-Mode";

  private final PrivateServices services;

  @Inject
  PrivateRequests(PrivateServices services) {
    this.services = services;
  }

  /** The session type, if it is that of a call between two users. */
  static Optional<SessionType> typeIn(McpttInfo info) {
    return info.get(McpttParam.SESSION_TYPE)
        .flatMap(SessionType::named)
        .filter(SessionType::isPrivate);
  }

  PrivateRequest read(
      SipServletRequest invite, CallerLeg leg, SessionType type, McpttInfo info, Body body) {
    MediaTerms terms = leg.terms();
    boolean floorControl = terms != null && terms.media().floor() != null;
    if (!floorControl) {
      leg.changes.sdp.omitFloor();
    }
    return read(
        invite, terms, type, info, body, leg.shared.requests.indications(invite, leg, info, body));
  }

  PrivateRequest read(
      SipServletRequest invite,
      @Nullable MediaTerms terms,
      SessionType type,
      McpttInfo info,
      Body body,
      Indications indications) {
    boolean floorControl = terms != null && terms.media().floor() != null;
    return new PrivateRequest(
        type,
        ResourceLists.in(body).map(ResourceLists::users).orElse(List.of()),
        terms,
        floorControl,
        commencementIn(invite),
        type == SessionType.AMBIENT_LISTENING
            ? new Indications(
                indications.info(),
                Indications.believed(info, body, Urgency.NORMAL).location(),
                indications.resourcePriority())
            : indications,
        services.particularsIn(info),
        new Enclosures(headersIn(invite), terms == null ? null : terms.keyManagement()));
  }

  Map<String, String> headersIn(SipServletMessage message) {
    return services.headersIn(name -> Headers.first(message, ReceivedHeaders.nameOf(name)));
  }

  /** RFC 5373 4.1: Priv-Answer-Mode prevails, and an unknown value is ignored. */
  public static Commencement commencementIn(SipServletMessage message) {
    List<String> forced = Headers.tokens(message, FORCED);
    List<String> asked = Headers.tokens(message, ASKED);
    if (forced.contains("auto")) {
      return Commencement.FORCED_AUTOMATIC;
    } else if (forced.contains("manual")) {
      return Commencement.FORCED_MANUAL;
    } else if (asked.contains("auto")) {
      return Commencement.AUTOMATIC;
    }
    return asked.contains("manual") ? Commencement.MANUAL : Commencement.UNSTATED;
  }

  static void state(Commencement commencement, SipServletRequest invite) {
    if (commencement != Commencement.UNSTATED) {
      invite.setHeader(
          commencement.isForced() ? FORCED : ASKED, commencement.isManual() ? "Manual" : "Auto");
    }
  }

  /** What a partner's provisional response means to the caller. */
  Optional<Progress> progressIn(SipServletResponse response) {
    Progress progress =
        new Progress(response.getStatus(), Refusals.warningsIn(response), headersIn(response));
    boolean empty = progress.warnings().isEmpty() && progress.headers().isEmpty();
    return progress.status() > 183 || (progress.status() == 183 && empty)
        ? Optional.empty()
        : Optional.of(progress);
  }
}
